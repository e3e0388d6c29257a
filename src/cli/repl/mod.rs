//! `pinlace repl`, and `pinlace run` on a script in Gay's notation.

mod definitions;
mod disk;
mod lines;
mod session;
mod statements;

use std::io::{self, BufRead, IsTerminal};
use std::path::{Path, PathBuf};
use std::{env, fs};

use lines::Lines;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use session::Session;

use super::input::Input;
use super::messages::say;
use super::reducer::Reducer;
use super::{Exit, Failure};
use crate::document::Span;
use crate::files::{self, Imports};
use crate::formats::{self, Format};
use crate::program::Status;

const HELP: &str = "\
Pin statements define rules and the rest; equations make the current net. Commands:
  reduce, reduce1          reduce the current net fully, or by one interaction
  show_net, dump_net       print it, or list its nodes and wires
  list_types, list_symbols, list_rules
  clear, clear_symbols, clear_rules
  load FILE, save FILE     read a file in any format; write the definitions
  type …; symbol …; rule …; net …;   the same in Gay's notation
  help, quit";

#[derive(clap::Args)]
#[command(after_help = HELP)]
pub struct Args {
    /// A file to load first
    file: Option<PathBuf>,
    /// Leave out the built-in agents of Gay's notation
    #[arg(long)]
    pure: bool,
    #[command(flatten)]
    reducer: Reducer,
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    let reading = formats::read(b"", Some(Format::Pin), &()).expect("an empty text is Pin");
    let mut input = Input::new("<input>".to_owned(), None, reading, Imports::beside(None));
    let mut session = Session::new(&mut input, &args.reducer, args.pure, false);
    session.is_interactive = true;
    if let Some(file) = &args.file {
        session.load(file, None)?;
    }
    let is_terminal = io::stdin().is_terminal();
    let mut lines = Lines::new("<input>".to_owned(), Path::new(""), is_terminal);
    if is_terminal { converse(&mut session, &mut lines) } else { follow(&mut session, &mut lines) }
}

/// Carries out piped lines. An error stops only its own statement, but sets the exit status.
fn follow(session: &mut Session, lines: &mut Lines) -> Result<Exit, Failure> {
    let mut exit = Exit::Done;
    let mut report = |failure: Failure| exit = failure.report();
    while !session.has_quit {
        let mut line = Vec::new();
        // The lock is not kept, since a running program reads from here too.
        let read = io::stdin().lock().read_until(b'\n', &mut line);
        if read.map_err(|error| unreadable(files::reason(&error)))? == 0 {
            break;
        }
        let line = String::from_utf8_lossy(&line);
        lines.push(session, line.trim_start_matches('\u{feff}').trim_end(), &mut report);
    }
    lines.finish(session, &mut report);
    Ok(exit)
}

fn converse(session: &mut Session, lines: &mut Lines) -> Result<Exit, Failure> {
    let mut editor = DefaultEditor::new().map_err(unreadable)?;
    // The history is a convenience: without a place to keep it, the rest still works.
    let history = history_file();
    _ = history.as_ref().map(|path| editor.load_history(path));
    say(format_args!("Pinlace {}. `help` lists the commands.", env!("CARGO_PKG_VERSION")));
    let mut report = |failure: Failure| _ = failure.report();
    while !session.has_quit {
        match editor.readline(if lines.is_pending() { "… " } else { "# " }) {
            Ok(typed) => {
                _ = editor.add_history_entry(&typed);
                _ = history.as_ref().map(|path| editor.append_history(path));
                typed.split('\n').for_each(|line| lines.push(session, line, &mut report));
            }
            Err(ReadlineError::Interrupted) => lines.abandon(),
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(unreadable(error)),
        }
    }
    Ok(Exit::Done)
}

fn unreadable(why: impl std::fmt::Display) -> Failure {
    Failure::new(format!("cannot read the input: {why}"))
}

fn history_file() -> Option<PathBuf> {
    let named = |variable| env::var_os(variable).map(PathBuf::from).filter(|it| it.is_absolute());
    let home = || Some(env::home_dir()?.join(".local/state"));
    let folder = named("XDG_STATE_HOME").or(named("LOCALAPPDATA")).or_else(home)?.join("pinlace");
    fs::create_dir_all(&folder).ok().map(|()| folder.join("history"))
}

/// Carries out a script, and reports its last net. A net that the script leaves alone is reduced.
pub fn run_script(args: &super::run::Args, mut input: Input) -> Result<Exit, Failure> {
    let folder = input.path.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).to_owned();
    let whole = Span::from(0..input.reading.text.len());
    let mut session = Session::new(&mut input, &args.reducer, args.source.pure, args.json);
    session.keeps_output |= args.output.as_deref().is_some_and(super::options::is_standard);
    session.commands(whole, &folder)?;
    let is_paused = session.is_paused;
    let ending = session.end()?;
    let is_as_asked = is_paused && ending.outcome.status == Status::StepLimit;
    super::run::report(args, &input, ending).map(|exit| if is_as_asked { Exit::Done } else { exit })
}
