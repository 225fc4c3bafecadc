use std::time::Duration;

use cfg_lsp_grammar::Budget;

/// What one verb may add to the process's memory. It leaves room under 1 GB for the overshoot between two checks.
const MEMORY_BYTES: usize = 900 << 20;

pub(crate) fn budget(timeout: Duration) -> Budget {
    let resident = || memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem);
    Budget::default().with_timeout(timeout).with_memory_limit(MEMORY_BYTES, resident)
}
