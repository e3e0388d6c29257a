//! Watches a run: progress on a terminal, and Ctrl+C.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, Once, PoisonError, Weak};
use std::time::{Duration, Instant};
use std::{process, thread};

use super::Exit;
use crate::formats::grouped;
use crate::program::Control;

/// The run that Ctrl+C stops.
static RUN: Mutex<Weak<Control>> = Mutex::new(Weak::new());

/// Set once a program has read or printed, since progress would then get in its way.
static HUSHED: AtomicBool = AtomicBool::new(false);

/// Whether a line of progress is on the terminal.
static SHOWN: Mutex<bool> = Mutex::new(false);

/// Carries out a run that Ctrl+C can stop, with progress after a second.
pub fn watched<T>(run: impl FnOnce(&Control) -> T) -> T {
    interruptible(|control| {
        if !io::stderr().is_terminal() {
            return run(control);
        }
        thread::scope(|scope| {
            let (_running, ended) = mpsc::channel::<()>();
            scope.spawn(move || show_progress(control, &ended));
            run(control)
        })
    })
}

/// The same without progress, for a run that prints as it goes.
pub fn interruptible<T>(run: impl FnOnce(&Control) -> T) -> T {
    static HANDLER: Once = Once::new();
    // Without a handler Ctrl+C still ends the process, only with less to say.
    HANDLER.call_once(|| _ = ctrlc::set_handler(interrupt));
    let control = Arc::new(Control::default());
    *RUN.lock().unwrap_or_else(PoisonError::into_inner) = Arc::downgrade(&control);
    run(&control)
}

/// Takes progress off the terminal for good.
pub fn hush() {
    if !HUSHED.swap(true, Relaxed) {
        show(None);
    }
}

/// Ends the process unless a run stops soon: it may be waiting for input, or there may be none.
fn interrupt() {
    let run = RUN.lock().unwrap_or_else(PoisonError::into_inner).clone();
    if run.upgrade().map(|control| control.stop.store(true, Relaxed)).is_some() {
        for _ in 0..100 {
            thread::sleep(Duration::from_millis(20));
            if run.strong_count() == 0 {
                return;
            }
        }
    }
    show(None);
    process::exit(Exit::Interrupted as i32);
}

fn show_progress(control: &Control, ended: &Receiver<()>) {
    let (start, mut wait) = (Instant::now(), Duration::from_secs(1));
    while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
        let (count, seconds) = (control.interactions.load(Relaxed), start.elapsed().as_secs());
        show(Some(format!("{} interactions in {seconds} s; Ctrl+C stops", grouped(count))));
        wait = Duration::from_millis(200);
    }
    show(None);
}

/// Puts a line in the place of the last, or just wipes that.
fn show(line: Option<String>) {
    let mut shown = SHOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let line = line.filter(|_| !HUSHED.load(Relaxed));
    if std::mem::replace(&mut *shown, line.is_some()) || line.is_some() {
        _ = io::stderr().write_all(format!("\r{:72}\r", line.unwrap_or_default()).as_bytes());
    }
}
