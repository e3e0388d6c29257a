//! How a command ends.

use std::io;

use super::messages::Message;
use crate::files;
use crate::program::Status;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    Failed = 1,
    Usage = 2,
    Stuck = 3,
    Limit = 4,
    /// What shells report for Ctrl+C.
    Interrupted = 130,
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Normal => Self::Done,
            Status::Stuck => Self::Stuck,
            Status::StepLimit | Status::MemoryLimit => Self::Limit,
            Status::Stopped => Self::Interrupted,
        }
    }
}

/// Why a command ends early.
#[derive(Debug)]
pub struct Failure {
    exit: Exit,
    /// `None` if there is nothing more to say.
    message: Option<String>,
    help: String,
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: Some(message.into()), ..Self::reported() }
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self { exit: Exit::Usage, ..Self::new(message) }
    }

    /// The reasons have been printed.
    pub fn reported() -> Self {
        Self { exit: Exit::Failed, message: None, help: String::new() }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: help.into(), ..self }
    }

    pub fn report(self) -> Exit {
        if let Some(message) = &self.message {
            Message::error(message).help(&self.help).print();
        }
        self.exit
    }
}

/// An error in writing to standard output. A reader that has gone, as `head` does, has all that it
/// wanted.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self { exit: Exit::Done, ..Self::reported() },
            _ => Self::new(format!("cannot write the output: {}", files::reason(&error))),
        }
    }
}
