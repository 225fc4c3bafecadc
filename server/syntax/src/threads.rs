//! Threads, for the program that allows them. Some platforms have none.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::channel;

static ALLOWED: AtomicUsize = AtomicUsize::new(1);

/// Lets the reading of a large text use up to `count` threads at once. Until this is called, none is started.
pub fn allow_threads(count: usize) {
    ALLOWED.store(count.max(1), Ordering::Relaxed);
}

fn allowed() -> usize {
    ALLOWED.load(Ordering::Relaxed)
}

/// Does the jobs on at most `most_threads`, and hands the results to `take` in order, on this thread, as they come.
pub(crate) fn pipeline<J, R: Send, E>(
    most_threads: usize,
    jobs: impl Iterator<Item = J> + Send,
    work: impl Fn(J) -> R + Sync,
    mut take: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    let helpers = most_threads.min(allowed()).saturating_sub(1);
    if helpers == 0 {
        return jobs.map(work).try_for_each(take);
    }
    let jobs = Mutex::new(jobs.enumerate());
    let do_next = || {
        let (place, job) = jobs.lock().ok()?.next()?;
        Some((place, work(job)))
    };
    std::thread::scope(|scope| {
        let (sender, done) = channel();
        for sender in std::iter::repeat_n(sender, helpers) {
            scope.spawn(move || std::iter::from_fn(do_next).all(|result| sender.send(result).is_ok()));
        }
        let (mut early, mut taken) = (BTreeMap::new(), 0);
        while let Some((place, result)) = done.try_recv().ok().or_else(do_next).or_else(|| done.recv().ok()) {
            early.insert(place, result);
            while let Some(result) = early.remove(&taken) {
                take(result)?;
                taken += 1;
            }
        }
        Ok(())
    })
}

/// Does both jobs: at once if that `is_worth` a thread, and one is allowed.
pub(crate) fn join<R>(is_worth: bool, here: impl FnOnce() -> R, beside: impl FnOnce() + Send) -> R {
    if !is_worth || allowed() < 2 {
        beside();
        return here();
    }
    std::thread::scope(|scope| {
        scope.spawn(beside);
        here()
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn results_are_taken_in_order_up_to_the_first_refusal() {
        super::allow_threads(2);
        let mut taken = Vec::new();
        let take = |square| {
            taken.push(square);
            if taken.len() < 5_000 { Ok(()) } else { Err("enough") }
        };
        assert_eq!(super::pipeline(2, 0u64.., |number| number * number, take), Err("enough"));
        assert!(taken.into_iter().eq((0..5_000).map(|number| number * number)));
    }
}
