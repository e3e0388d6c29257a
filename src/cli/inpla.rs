//! `pinlace run` on an Inpla program: its nets and commands, in order.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::input::Input;
use super::run::{Args, Ending};
use super::{Failure, console, output};
use crate::document::Severity;
use crate::formats::Surroundings;
use crate::formats::inpla::{Action, Command, Script, Session};
use crate::program::{Checked, Outcome, Status};

/// `input` ends as the document of the last net that was reduced.
pub fn run(args: &Args, input: &mut Input) -> Result<Ending, Failure> {
    let script = Script::parse(&input.reading.text, &|path| input.imports.text_of(path))
        .map_err(|error| Failure::new(format!("{}: {}", input.name, error.message)))?;
    let mut ending = Ending {
        program: Arc::default(),
        outcome: Outcome { status: Status::Normal, interactions: 0, agents: 0, net: None },
        time: Duration::ZERO,
        printed: String::new(),
        term: None,
        shows_result: false,
    };
    let (mut session, mut world) =
        (Session::default(), console::open(args.reducer.reduction.seed, true));
    if !script.statements.iter().any(|statement| matches!(statement.action, Action::Reduce(_))) {
        refuse_errors(input)?;
    }
    for (index, statement) in script.statements.iter().enumerate() {
        match &statement.action {
            Action::Define(_) => {}
            Action::Command(Command::Exit) => break,
            Action::Command(command) => {
                let text = session.carry_out(command).map_err(Failure::new)?;
                if args.json { ending.printed += &text } else { output::print(text)? }
            }
            Action::Reduce(net) => {
                let step = script.step(index, session.join(net));
                (input.reading.document, input.reading.map) = (step.document, step.map);
                let (program, start) = input.start(&refuse_errors(input)?, None)?;
                let (began, earlier) = (Instant::now(), ending.outcome.interactions);
                let outcome = args.reducer.reduce_after(earlier, &program, &start.net, &mut world);
                let outcome = outcome.map_err(|error| input.run_failure(&program, &error))?;
                ending.time += began.elapsed();
                (ending.program, ending.outcome) = (program, outcome);
                match &ending.outcome.net {
                    Some(net) if ending.outcome.status == Status::Normal => {
                        session.keep(net.clone())
                    }
                    _ => break,
                }
            }
        }
    }
    if ending.outcome.status == Status::Normal {
        ending.outcome.net.get_or_insert_default();
    }
    Ok(ending)
}

/// Warnings are left to `check`, or each net would repeat them.
fn refuse_errors(input: &Input) -> Result<Checked, Failure> {
    let mut checked = input.check();
    checked.diagnostics.retain(|diagnostic| diagnostic.severity == Severity::Error);
    input.print_diagnostics(&checked.diagnostics);
    if checked.has_errors() { Err(Failure::reported()) } else { Ok(checked) }
}
