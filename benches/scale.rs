//! What each stage costs at 100,000 agents and at 1,000,000, and the ratio, which should be near 10.
//!
//! An argument picks the shapes whose names contain it.

use std::time::Instant;

use pinlace::internals::document::Document;
use pinlace::internals::export::{self, Picture, Subject};
use pinlace::internals::formats::{self, Format, pin};
use pinlace::internals::program::{Control, check};
use pinlace::internals::samples::Bundled;
use pinlace::internals::scene::{Look, Palette};
use pinlace::internals::{files, layout};

const SIZES: [usize; 2] = [100_000, 1_000_000];

/// Pin text with about this many agents.
type Shape = fn(usize) -> String;

const SHAPES: [(&str, Shape); 3] = [("list", list), ("tree", tree), ("pairs", pairs)];

fn list(agents: usize) -> String {
    let types = "type Nat List(a)\nsymbol Z : Nat+\nsymbol Cons : List(a)+, a-, List(a)-\n";
    format!("{types}r ~ [{}Z]", "Z,".repeat(agents / 2 - 1))
}

/// Balanced, and written flat, with a name for each wire.
fn tree(agents: usize) -> String {
    let equation = |i: usize| match i < agents / 2 {
        true => format!("x{i} ~ Node(x{},x{})\n", 2 * i, 2 * i + 1),
        false => format!("x{i} ~ Leaf\n"),
    };
    (1..agents).map(equation).collect()
}

/// Separate active pairs, each with two free ports.
fn pairs(agents: usize) -> String {
    let equations: String = (0..agents / 2).map(|i| format!("A(x{i}) ~ B(y{i})\n")).collect();
    format!("A(x) >< B(x)\n{equations}")
}

#[derive(Default)]
struct Times(Vec<(String, f64)>);

impl Times {
    /// The better of two tries counts.
    fn of<T>(&mut self, stage: impl Into<String>, mut work: impl FnMut() -> T) -> T {
        let mut timed = || {
            let clock = Instant::now();
            let result = work();
            (clock.elapsed().as_secs_f64(), result)
        };
        let (first, _) = timed();
        let (second, result) = timed();
        self.0.push((stage.into(), first.min(second)));
        result
    }
}

fn read(text: &str, format: Format) -> Document {
    formats::read(text.as_bytes(), Some(format), &()).expect("it reads").document
}

fn measure(text: &str) -> Times {
    let mut times = Times::default();
    let document = times.of("read Pin", || read(text, Format::Pin));
    let checked = times.of("check", || check(&document, &Bundled));
    let (_, start) = checked.start(None).expect("it has no errors");
    let drawing = times.of("layout", || layout::tidy(&start.net));
    times.of("print Pin", || pin::print_net(&start.net));

    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let xml = times.of("save XML", || {
        let text = formats::write(&document, Format::Xml).expect("XML holds everything").text;
        files::save(&folder.path().join("net.xml"), text.as_bytes()).expect("it saves");
        text
    });
    let again = times.of("read XML", || read(&xml, Format::Xml));
    assert_eq!(again.main_net().map(|(_, it)| it.drawing.net.len()), Some(start.net.len()));

    let (subject, look) = (Subject::Net(drawing, None), Look::new(&document, Palette::default()));
    let picture = Picture { subject, look, scale: 1.0, transparent: false, fold: false };
    for format in [export::Format::Svg, export::Format::Tikz, export::Format::Dot] {
        let stage = format!("export {}", format.title());
        times.of(stage, || picture.render(format, &Control::default()).expect("it renders"));
    }
    times
}

fn main() {
    let filter = std::env::args().skip(1).find(|it| !it.starts_with('-')).unwrap_or_default();
    for (name, shape) in SHAPES.into_iter().filter(|(name, _)| name.contains(&filter)) {
        let [small, large] = SIZES.map(|agents| measure(&shape(agents)));
        for ((stage, small), (_, large)) in small.0.iter().zip(&large.0) {
            println!(
                "{name:<6} {stage:<12} {small:6.3} s {large:6.2} s {:5.1} times",
                large / small
            );
        }
    }
}
