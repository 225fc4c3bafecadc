//! Reads a document's states in order, on the thread of whoever needs one first. A state that nobody holds is skipped.
//!
//! A thread of its own would cost each keystroke two more wake-ups, which take as long as reading a small file.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, OnceLock, Weak};

use cfg_lsp_ide::File;
use cfg_lsp_syntax::{FileReader, Origin, Text};
use parking_lot::Mutex;

type Slot = OnceLock<Arc<File>>;

pub(super) struct Readings {
    states: Sender<(Text, Weak<Slot>)>,
    queue: Arc<Mutex<Queue>>,
}

struct Queue {
    states: Receiver<(Text, Weak<Slot>)>,
    /// The last state that was skipped, with the edits of all that were skipped before it.
    skipped: Option<Text>,
    reader: FileReader,
}

/// The reading of one state, which is made when someone first needs it.
#[derive(Clone)]
pub(super) struct LazyReading {
    slot: Arc<Slot>,
    queue: Arc<Mutex<Queue>>,
}

impl Readings {
    pub(super) fn new(origin: Origin) -> Self {
        let (sender, states) = channel();
        Self {
            states: sender,
            queue: Arc::new(Mutex::new(Queue { states, skipped: None, reader: FileReader::new(origin) })),
        }
    }

    /// Never blocks. `text` is the next [`Text::hand_over`].
    pub(super) fn add(&self, text: Text) -> LazyReading {
        let slot = Arc::default();
        let _ = self.states.send((text, Arc::downgrade(&slot)));
        LazyReading { slot, queue: self.queue.clone() }
    }
}

impl LazyReading {
    /// Blocking work that gives the file. It gives `None` if this was dropped first, or if reading panicked.
    pub(super) fn job(&self) -> impl FnOnce() -> Option<Arc<File>> + Send + use<> {
        let (slot, queue) = (Arc::downgrade(&self.slot), self.queue.clone());
        move || {
            let mut locked = None;
            loop {
                if let Some(file) = slot.upgrade()?.get() {
                    return Some(file.clone());
                }
                match &mut locked {
                    None => locked = Some(queue.lock()),
                    Some(queue) => queue.advance()?,
                }
            }
        }
    }
}

impl Queue {
    fn advance(&mut self) -> Option<()> {
        let (mut text, slot) = self.states.try_recv().ok()?;
        if let Some(skipped) = self.skipped.take() {
            text = text.after(skipped);
        }
        match slot.upgrade() {
            Some(slot) => _ = slot.set(Arc::new(self.reader.read(text).into())),
            None => self.skipped = Some(text),
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn productions(reading: &LazyReading) -> usize {
        reading.job()().unwrap().analysis().unwrap().grammar().production_count()
    }

    #[test]
    fn each_reading_gets_its_own_state_in_whatever_order_they_ask() {
        let (readings, mut text) = (Readings::new(Origin::default()), Text::new("S -> 'a'\n"));
        let mut add = |rule: &str| {
            text.edit(0..0, rule);
            readings.add(text.hand_over())
        };
        let first = add("A -> 'a'\n");
        let abandoned = add("B -> 'b'\n").job();
        let last = add("C -> 'c'\n");
        assert!(abandoned().is_none());
        assert_eq!((productions(&last), productions(&first)), (4, 2));
    }
}
