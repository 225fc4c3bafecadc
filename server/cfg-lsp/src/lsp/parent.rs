//! Notices that the editor has died even though something still holds the server's input open.

use std::sync::Arc;

use super::session::Session;

#[cfg(unix)]
pub(super) fn watch(session: Arc<Session>, process_id: u32) {
    use rustix::process::{Pid, test_kill_process};

    let Some(pid) = i32::try_from(process_id).ok().and_then(Pid::from_raw) else { return };
    let is_alive = move || test_kill_process(pid) != Err(rustix::io::Errno::SRCH);
    // An editor outside this container was never visible, which is not the same as gone. That is settled here and not
    // on the task, which may first run after the editor has died.
    if is_alive() {
        tokio::spawn(async move {
            while is_alive() {
                tokio::time::sleep(std::time::Duration::from_secs(2)).await;
            }
            session.editor_is_gone.notify_one();
        });
    }
}

/// Elsewhere the end of the input is the only sign.
#[cfg(not(unix))]
pub(super) fn watch(_session: Arc<Session>, _process_id: u32) {}
