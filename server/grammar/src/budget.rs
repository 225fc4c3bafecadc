use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// Why a computation ended without its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    #[error("it was cancelled")]
    Cancelled,
    #[error("it ran out of time")]
    Time,
    #[error("it reached the memory limit")]
    Memory,
    /// The steps of a [`Budget::slice`] are used up.
    #[error("it reached its limit on work")]
    Steps,
    /// The answer, or a step towards it, is past a fixed limit on size.
    #[error("it grew past a limit on size")]
    Size,
}

/// Few enough to notice a cancel within milliseconds, and enough that reading the clock does not show in a profile.
const STEPS_BETWEEN_CHECKS: u64 = 512;
/// Asking the system for memory use costs far more than reading the clock.
const MEMORY_CHECK_INTERVAL: Duration = Duration::from_millis(20);

#[derive(Clone, Copy)]
struct MemoryLimit {
    bytes: usize,
    baseline: usize,
    in_use: fn() -> usize,
}

/// What a long computation may use, and its channel for progress. The default is unlimited.
#[derive(Clone, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    cancelled: Arc<AtomicBool>,
    /// The steps until it cancels itself, shared with its slices.
    allowance: Option<Arc<AtomicU64>>,
    memory: Option<MemoryLimit>,
    steps: Option<u64>,
    on_progress: Option<ProgressSink>,
    spent: Cell<u64>,
    next_check: Cell<u64>,
    memory_checked: Cell<Option<Instant>>,
}

type ProgressSink = Arc<dyn Fn(&str) + Send + Sync>;

impl Budget {
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(timeout), ..self }
    }

    pub fn with_cancel_flag(self, cancelled: Arc<AtomicBool>) -> Self {
        Self { cancelled, ..self }
    }

    /// Cancels itself after about `steps` steps, those on its slices included, at the same point on every run.
    pub fn cancelled_after(self, steps: u64) -> Self {
        Self { allowance: Some(Arc::new(steps.into())), ..self }
    }

    /// Stops once `in_use`, the process's memory in bytes, has grown by more than `bytes`.
    pub fn with_memory_limit(self, bytes: usize, in_use: fn() -> usize) -> Self {
        Self { memory: Some(MemoryLimit { bytes, baseline: in_use(), in_use }), ..self }
    }

    pub fn with_progress(self, sink: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { on_progress: Some(Arc::new(sink)), ..self }
    }

    /// This budget with a fresh limit of `steps`. Unlike a deadline, steps run out at the same point on every run.
    pub fn slice(&self, steps: u64) -> Self {
        Self { steps: Some(steps), spent: Cell::new(0), next_check: Cell::new(0), ..self.clone() }
    }

    /// This budget with a fresh deadline, for a short fallback after the time has run out.
    pub fn overtime(&self, extra: Duration) -> Self {
        let memory = self.memory.map(|limit| MemoryLimit { baseline: (limit.in_use)(), ..limit });
        Self { steps: None, memory, ..self.clone() }.with_timeout(extra)
    }

    /// The steps counted on this budget, apart from those on its slices.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Counts one step. Cheap enough for inner loops.
    #[inline]
    pub fn tick(&self) -> Result<(), Stop> {
        self.spend(1)
    }

    /// Counts `steps` steps, each of well under 0.1 ms, and looks at the limits now and then.
    #[inline]
    pub fn spend(&self, steps: u64) -> Result<(), Stop> {
        let spent = self.spent.get().saturating_add(steps);
        self.spent.set(spent);
        if spent < self.next_check.get() {
            return Ok(());
        }
        if let Some(left) = &self.allowance {
            // The steps up to the next check are paid for in advance, since a slice may end before it.
            let due = steps.saturating_add(STEPS_BETWEEN_CHECKS);
            left.store(left.load(Ordering::Relaxed).saturating_sub(due), Ordering::Relaxed);
        }
        self.check()?;
        self.next_check.set(spent.saturating_add(STEPS_BETWEEN_CHECKS));
        Ok(())
    }

    /// Looks at the limits now.
    pub fn check(&self) -> Result<(), Stop> {
        let is_spent = |left: &Arc<AtomicU64>| left.load(Ordering::Relaxed) == 0;
        if self.cancelled.load(Ordering::Relaxed) || self.allowance.as_ref().is_some_and(is_spent) {
            return Err(Stop::Cancelled);
        }
        // Some platforms have no clock, so it is read only for a limit that was asked for.
        if self.deadline.is_some() || self.memory.is_some() {
            self.check_time_and_memory(Instant::now())?;
        }
        if self.steps.is_some_and(|steps| self.spent.get() > steps) {
            return Err(Stop::Steps);
        }
        Ok(())
    }

    fn check_time_and_memory(&self, now: Instant) -> Result<(), Stop> {
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(Stop::Time);
        }
        if self.memory_checked.get().is_none_or(|then| now - then >= MEMORY_CHECK_INTERVAL) {
            self.reserve(0)?;
            self.memory_checked.set(Some(now));
        }
        Ok(())
    }

    /// Whether `bytes` more would fit. Ask before a large allocation.
    pub fn reserve(&self, bytes: usize) -> Result<(), Stop> {
        match self.memory {
            Some(limit) if (limit.in_use)().saturating_sub(limit.baseline).saturating_add(bytes) > limit.bytes => {
                Err(Stop::Memory)
            }
            _ => Ok(()),
        }
    }

    /// Tells whoever waits what is being worked on. The receiver drops messages that come too fast.
    pub fn progress(&self, message: impl FnOnce() -> String) {
        if let Some(sink) = &self.on_progress {
            sink(&message());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fresh_slices_do_not_escape_the_allowance() {
        let budget = Budget::default().cancelled_after(10_000);
        let outcomes: Vec<_> = (0..1_000).map(|_| budget.slice(100).spend(50)).collect();
        assert_eq!((outcomes[0], outcomes[200]), (Ok(()), Err(Stop::Cancelled)));
    }
}
