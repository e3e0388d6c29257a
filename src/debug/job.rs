//! A command carried out on a thread of its own.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use super::{Command, Session, Stop};
use crate::program::Control;

/// It has the session until the command is through. Dropping it stops the command.
pub struct Job {
    control: Arc<Control>,
    result: Receiver<(Session, Stop)>,
}

impl Job {
    /// `wake` is called once the result can be taken.
    pub fn start(
        mut session: Session,
        command: Command,
        wake: impl FnOnce() + Send + 'static,
    ) -> Self {
        let control = Arc::new(Control::default());
        control.interactions.store(session.position().step, Relaxed);
        let (sender, result) = channel();
        let shared = control.clone();
        std::thread::spawn(move || {
            let stop = session.perform(command, &shared);
            if sender.send((session, stop)).is_ok() {
                wake();
            }
        });
        Self { control, result }
    }

    /// The step that it has got to.
    pub fn progress(&self) -> u64 {
        self.control.interactions.load(Relaxed)
    }

    pub fn stop(&self) {
        self.control.stop.store(true, Relaxed);
    }

    /// The result if it comes in time, else the job again.
    pub fn wait(self, patience: Duration) -> Result<(Session, Stop), Self> {
        match self.result.recv_timeout(patience) {
            Ok(result) => Ok(result),
            Err(RecvTimeoutError::Timeout) => Err(self),
            Err(RecvTimeoutError::Disconnected) => panic!("the debugger's thread has panicked"),
        }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.stop();
    }
}
