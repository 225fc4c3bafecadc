//! Threads, for the program that allows them. Some platforms have none.

use std::sync::atomic::{AtomicUsize, Ordering};

static ALLOWED: AtomicUsize = AtomicUsize::new(1);

/// Lets the reading of a large text use up to `count` threads at once. Until this is called, none is started.
pub fn allow_threads(count: usize) {
    ALLOWED.store(count.max(1), Ordering::Relaxed);
}

pub(crate) fn allowed() -> usize {
    ALLOWED.load(Ordering::Relaxed)
}

/// Does the first job on this thread, and each further one on a thread of its own. The results are in order.
pub(crate) fn map<J: Send, R: Send>(mut jobs: impl Iterator<Item = J>, work: impl Fn(J) -> R + Sync) -> Vec<R> {
    let (first, work) = (jobs.next(), &work);
    std::thread::scope(|scope| {
        let threads: Vec<_> = jobs.map(|job| scope.spawn(move || work(job))).collect();
        let joined = threads.into_iter().map(|thread| thread.join().expect("parsing does not panic"));
        first.map(work).into_iter().chain(joined).collect()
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
