//! Notices when another program changes the document's file.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, SystemTime};

use egui::{Context, Event};

const INTERVAL: Duration = Duration::from_secs(1);

/// Enough about a file to tell that it changed.
#[derive(Clone, Copy, PartialEq)]
pub struct Stamp(Option<SystemTime>, u64);

impl Stamp {
    /// `None` if there is no such file.
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
        Some(Self(metadata.modified().ok(), metadata.len()))
    }
}

pub struct Watch {
    path: PathBuf,
    known: Option<Stamp>,
    /// Raised by a thread that looks at the file now and then, so that the window can sleep.
    stirred: Arc<AtomicBool>,
}

impl Watch {
    pub fn new(ctx: &Context, path: PathBuf, known: Option<Stamp>) -> Self {
        let stirred = Arc::new(AtomicBool::new(false));
        let (flag, ctx, file) = (Arc::downgrade(&stirred), ctx.clone(), path.clone());
        std::thread::spawn(move || {
            let mut last = known;
            loop {
                std::thread::sleep(INTERVAL);
                let (Some(flag), now) = (flag.upgrade(), Stamp::of(&file)) else { return };
                if std::mem::replace(&mut last, now) != now {
                    flag.store(true, Ordering::Relaxed);
                    ctx.request_repaint();
                }
            }
        });
        Self { path, known, stirred }
    }

    /// The file's new state, once for each change.
    pub fn change(&mut self, ctx: &Context) -> Option<Option<Stamp>> {
        let came_back = ctx.input(|input| input.events.contains(&Event::WindowFocused(true)));
        if !self.stirred.swap(false, Ordering::Relaxed) && !came_back {
            return None;
        }
        let now = Stamp::of(&self.path);
        (std::mem::replace(&mut self.known, now) != now).then_some(now)
    }
}
