use std::fmt::Write;

use fastrand::Rng;

/// A reduced grammar in NLTK's notation. Variables mostly lead onwards, and a few lead a little way back, which makes
/// many small components, some of them expansive.
pub(crate) fn grammar(productions: usize) -> String {
    const ALTERNATIVES: usize = 5;
    let (mut rng, mut text, variables) = (Rng::with_seed(1), String::new(), productions / ALTERNATIVES);
    for head in 0..variables {
        let _ = writeln!(text, "Phrase{head} -> 'word{}'", rng.usize(..variables));
        for alternative in 1..ALTERNATIVES {
            let _ =
                write!(text, "Phrase{head} -> 'mark{alternative}' Phrase{}", (head + alternative).min(variables - 1));
            for _ in 0..rng.usize(..3) {
                let child = if rng.u8(..100) == 0 {
                    head.saturating_sub(3)
                } else {
                    rng.usize(head + 1..=variables).min(variables - 1)
                };
                let _ = write!(text, " Phrase{child}");
            }
            text.push('\n');
        }
    }
    text
}
