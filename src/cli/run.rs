//! `pinlace run`.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::input::Input;
use super::messages::Message;
use super::options::Source;
use super::output::{self, Output};
use super::reducer::Reducer;
use super::{Exit, Failure, console, inpla, repl, summary, term};
use crate::document::{Document, ItemKind, NetDefinition};
use crate::formats::{Format, pin};
use crate::net::Net;
use crate::program::{Outcome, Program};

const EXAMPLES: &str = "\
Examples:
  pinlace run net.pin
  pinlace run net.xml -o result.xml
  pinlace run net.pin --max-steps 1000 --json
  cat rules.pin net.pin | pinlace run -";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub reducer: Reducer,
    /// Print the status, the counts and the net as one JSON object
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub term: term::Options,
    /// Also write the document, with the result as its net, in any format that `convert` knows
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub output_options: output::Options,
}

/// A run that has ended.
pub struct Ending {
    pub program: Arc<Program>,
    pub outcome: Outcome,
    pub time: Duration,
    /// What the program printed, if that was kept for `--json`.
    pub printed: String,
    /// The result as a term of the Interaction Calculus, which is shown in place of the net.
    pub term: Option<String>,
    /// A script prints what it wants to itself.
    pub shows_result: bool,
}

pub fn run(mut args: Args) -> Result<Exit, Failure> {
    if args.destination()?.is_some_and(|output| output.is_standard()) && args.json {
        return Err(Failure::usage("`--json` and `-o -` both need standard output"));
    }
    if args.output.is_none() && args.output_options.to.is_some() {
        return Err(Failure::usage("`--to` needs `-o`").help("`-o -` is standard output"));
    }
    let mut input = Input::open_quietly(&args.source)?;
    args.term.check(&input)?;
    args.reducer.drops_garbage =
        args.term.replaces_net(&input) && !args.json && args.output.is_none();
    let is_script = args.reducer.reduction.net.is_none();
    let ending = match input.reading.format {
        Format::Inet if is_script => return repl::run_script(&args, input),
        Format::Inpla if is_script => inpla::run(&args, &mut input)?,
        _ => {
            input.print_notes();
            args.term.add_term(&input, args.json, reduce(&args, &input)?)?
        }
    };
    report(&args, &input, ending)
}

/// Reduces the net that was asked for.
fn reduce(args: &Args, input: &Input) -> Result<Ending, Failure> {
    let (program, start) = input.compile(args.reducer.reduction.net.as_deref())?;
    let mut console = console::open(args.reducer.reduction.seed, args.json);
    let began = Instant::now();
    let outcome = args.reducer.reduce(&program, &start.net, &mut console);
    let time = began.elapsed();
    let printed = console::close(console)?;
    let outcome = outcome.map_err(|error| input.run_failure(&program, &error))?;
    Ok(Ending { program, outcome, time, printed, term: None, shows_result: true })
}

/// Writes the output file, prints the result and the counts, and gives the exit status.
pub fn report(args: &Args, input: &Input, ending: Ending) -> Result<Exit, Failure> {
    let Ending { program, outcome, time, printed, term, shows_result } = ending;
    let (output, net) = (args.destination()?, summary::result(&outcome));
    let shows_result = shows_result && !output.as_ref().is_some_and(Output::is_standard);
    if let (Some(path), None) = (&args.output, net) {
        Message::warning(&format!("{} was not written, for want of a result", path.display()))
            .print();
    }
    // The file comes first, since a closed pipe ends the command; but its failure must not
    // cost the user the result of a long run.
    let saved = output.zip(net).map_or(Ok(()), |(output, net)| {
        output.write(
            &with_result(&input.reading.document, net),
            input,
            None,
            Some(&args.reducer.reduction),
        )
    });
    let shown = if args.json {
        output::print(summary::json(&outcome, term, printed))
    } else {
        let text = shows_result.then(|| term.or_else(|| net.map(pin::print_net))).flatten();
        text.filter(|text| !text.is_empty()).map_or(Ok(()), |text| output::print(text + "\n"))
    };
    saved.and(shown)?;
    summary::print_counts(&program, &outcome, time);
    Ok(outcome.status.into())
}

impl Args {
    fn destination(&self) -> Result<Option<Output<'_>>, Failure> {
        self.output.as_deref().map(|path| Output::new(path, &self.output_options)).transpose()
    }
}

/// The document with this for its main net.
fn with_result(document: &Document, net: &Net) -> Document {
    let result = ItemKind::Net(NetDefinition { drawing: net.clone().into(), ..Default::default() });
    match document.main_net() {
        Some((id, _)) => document.clone().with_replaced(id, result).0,
        None => document.clone().with_appended(result),
    }
}
