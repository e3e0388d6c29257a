//! Input and output that can be run through again: the text is kept, and each moment of the run
//! only knows how far it has read and printed.

use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::program::Streams;

/// The world of one moment.
pub type Console = Streams<Reader, Writer>;

#[derive(Default)]
struct Text {
    input: String,
    is_closed: bool,
    output: Vec<u8>,
}

/// Everything typed and printed in a session.
#[derive(Clone, Default)]
pub struct Transcript(Arc<Mutex<Text>>);

impl Transcript {
    /// A world that has read and printed nothing.
    pub fn console(&self, seed: u64) -> Console {
        let reader = Reader { transcript: self.clone(), read: 0, next: [0] };
        Streams::new(reader, Writer { transcript: self.clone(), printed: 0 }, seed)
    }

    /// Ignored once the input is closed, since the run may have seen its end.
    pub fn type_input(&self, typed: &str) {
        let mut text = self.text();
        if !text.is_closed {
            text.input.push_str(typed);
        }
    }

    pub fn close_input(&self) {
        self.text().is_closed = true;
    }

    pub fn input(&self) -> (String, bool) {
        let text = self.text();
        (text.input.clone(), text.is_closed)
    }

    /// The end of what a console has printed: at most this many bytes of it.
    pub fn output(&self, console: &Console, limit: usize) -> String {
        let (printed, text) = (console.clone().into_output().printed, self.text());
        let tail = &text.output[printed.saturating_sub(limit)..printed];
        tail.utf8_chunks().map(|chunk| chunk.valid()).collect()
    }

    pub fn output_bytes(&self) -> usize {
        self.text().output.len()
    }

    fn text(&self) -> MutexGuard<'_, Text> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Clone)]
pub struct Reader {
    transcript: Transcript,
    read: usize,
    next: [u8; 1],
}

impl BufRead for Reader {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let text = self.transcript.text();
        match text.input.as_bytes().get(self.read) {
            Some(byte) => self.next = [*byte],
            None if text.is_closed => return Ok(&[]),
            None => return Err(ErrorKind::WouldBlock.into()),
        }
        Ok(&self.next)
    }

    fn consume(&mut self, amount: usize) {
        self.read += amount;
    }
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

#[derive(Clone)]
pub struct Writer {
    transcript: Transcript,
    printed: usize,
}

impl Write for Writer {
    /// What differs from the record belongs to another branch, and replaces the rest of it.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let output = &mut self.transcript.text().output;
        if !output[self.printed..].starts_with(bytes) {
            output.truncate(self.printed);
            output.extend_from_slice(bytes);
        }
        self.printed += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
