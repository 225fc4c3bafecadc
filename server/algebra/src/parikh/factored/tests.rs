use std::collections::{BTreeMap, BTreeSet};

use cfg_lsp_testkit::{Shape, grammar, random_grammar, random_reduced_grammar, show, vector_counts};

use super::*;

type Counts = BTreeMap<Vec<u64>, u64>;

/// Series cut off at a length, with counts that stop at k.
struct Truncated {
    letters: usize,
    longest: u64,
    k: u64,
}

impl Truncated {
    fn add(&self, sum: &mut Counts, vector: Vec<u64>, trees: u64) {
        if vector.iter().sum::<u64>() <= self.longest {
            let count = sum.entry(vector).or_insert(0);
            *count = (*count + trees).min(self.k);
        }
    }

    fn times(&self, left: &Counts, right: &Counts) -> Counts {
        let mut product = Counts::new();
        for ((u, m), (v, n)) in left.iter().flat_map(|x| right.iter().map(move |y| (x, y))) {
            self.add(&mut product, u.iter().zip(v).map(|(a, b)| a + b).collect(), m * n);
        }
        product
    }

    /// Goes through the set's vectors, each once. Past length + k copies, a period changes nothing.
    fn add_term(&self, sum: &mut Counts, term: &WeightedSet, values: &[Counts]) {
        let step = |(vector, value): &(Letters, Counts), by: &Letters| {
            let value = equations::factors(by).fold(value.clone(), |value, letter| self.times(&value, &values[letter]));
            (equations::product(vector.iter().chain(by).copied()), value)
        };
        let mut members = vec![step(&(vec![], Counts::from([(vec![0; self.letters], term.weight)])), &term.base)];
        for period in &term.periods {
            let ray = |first| std::iter::successors(Some(first), |last| Some(step(last, period)));
            let ray = |first| ray(first).take((self.longest + self.k + 1) as usize).take_while(|(_, v)| !v.is_empty());
            let mut seen = BTreeSet::new();
            members = members.into_iter().flat_map(ray).filter(|(vector, _)| seen.insert(vector.clone())).collect();
        }
        members.into_iter().flat_map(|(_, value)| value).for_each(|(vector, trees)| self.add(sum, vector, trees));
    }

    fn multiply_out(&self, forms: &[Form]) -> Counts {
        let mut series = vec![Counts::new(); forms.len()];
        for (place, form) in forms.iter().enumerate().rev() {
            let value = |letter: &Letter| match *letter {
                Letter::Counted(at) => Counts::from([((0..self.letters).map(|i| u64::from(i == at)).collect(), 1)]),
                Letter::Form(later) => {
                    assert!(later > place);
                    series[later].clone()
                }
            };
            let values: Vec<Counts> = form.letters.iter().map(value).collect();
            form.terms.as_ref().unwrap().iter().for_each(|term| self.add_term(&mut series[place], term, &values));
        }
        series.swap_remove(0)
    }
}

fn forms(grammar: &Grammar, k: u64, effort: Effort) -> Vec<Form> {
    let projection = Projection::each(&grammar.terminals().collect::<Vec<_>>());
    factored(grammar, &projection, NonZeroU64::new(k).unwrap(), effort, &Budget::default()).unwrap()
}

fn check(grammar: &Grammar, k: u64, longest: u64, effort: Effort) -> Vec<Form> {
    let forms = forms(grammar, k, effort);
    let counts = Truncated { letters: grammar.terminal_count(), longest, k }.multiply_out(&forms);
    assert_eq!(counts, vector_counts(grammar, longest as usize, k, None), "k = {k}\n{}{forms:#?}", show(grammar));
    forms
}

const WITHOUT_ENGINE: Effort = Effort { steps: 0, ..Effort::BRIEF };

#[test]
fn forms_multiply_out_to_the_counts() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..250 {
        let grammar = random_grammar(&mut rng, Shape { variables: 5, terminals: 3 });
        check(&grammar, rng.u64(1..=3), 4, Effort { steps: 100_000, ..Effort::BRIEF });
    }
}

#[test]
fn so_do_forms_by_levels() {
    let (mut rng, mut by_levels) = (fastrand::Rng::with_seed(2), 0);
    for _ in 0..250 {
        let grammar = random_reduced_grammar(&mut rng, Shape { variables: 5, terminals: 2 });
        let forms = check(&grammar, [1, 2, 3, 6][rng.usize(..4)], 4, WITHOUT_ENGINE);
        by_levels += usize::from(forms.iter().any(|form| form.role == Role::Level));
    }
    assert!(by_levels > 20);
    // Only long words have trees of a dimension that is left out.
    for k in [2, 4, 17] {
        check(&grammar("S -> S S | 'a'"), k, 17, WITHOUT_ENGINE);
        check(&grammar("S -> L 'a' | 'a'\nL -> L S | S S"), k, 17, WITHOUT_ENGINE);
        check(&grammar("S -> A A | 'a'\nA -> A A 'a' | 'a' S"), k, 17, WITHOUT_ENGINE);
    }
}

#[test]
fn a_lexicon_does_not_multiply_the_terms() {
    let words = |class: &str| (0..50).map(|n| format!("'{class}{n}'")).collect::<Vec<_>>().join(" | ");
    let text = format!("S -> NP 'v' NP\nNP -> {} | NP PP\nPP -> P NP\nP -> {}", words("n"), words("p"));
    let terms: usize = forms(&grammar(&text), 2, Effort::BRIEF).iter().flat_map(|form| &form.terms).map(Vec::len).sum();
    assert_eq!(terms, 100 + 4);
}

#[test]
fn a_component_out_of_reach_leaves_the_other_forms() {
    let grammar = grammar("S -> A 'x' | 'y'\nA -> A A | B\nB -> 'b' | 'c'");
    let forms = forms(&grammar, 2, Effort { steps: 0, terms: 0 });
    let outline: Vec<_> = forms.iter().map(|form| (grammar.name(form.variable), form.terms.is_some())).collect();
    assert_eq!(outline, [("S", true), ("A", false), ("B", true)]);
}

#[test]
fn work_on_chains_and_rings_is_linear() {
    let shapes: [fn(usize) -> String; 3] = [
        |size| (0..size).map(|n| format!("X{n} -> 't{n}' X{}\n", n + 1)).collect::<String>() + &format!("X{size} -> ε"),
        |size| (0..size).map(|n| format!("X{n} -> 't{n}' X{} | 'b'\n", (n + 1) % size)).collect(),
        |size| {
            (0..size).map(|n| format!("X{n} -> X{0} X{0}\n", n + 1)).collect::<String>() + &format!("X{size} -> 'a'")
        },
    ];
    for shape in shapes {
        let (grammar, budget) = (grammar(&shape(2000)), Budget::default().slice(400_000));
        let projection = Projection::each(&grammar.alphabet());
        let forms = factored(&grammar, &projection, NonZeroU64::MAX, Effort::BRIEF, &budget).unwrap();
        assert!(forms.iter().all(|form| form.terms.is_some()));
    }
}
