//! One module a format: bytes to a document and back.
//!
//! [`read`] and [`write`] are the door to all of them. Nothing here touches a disk.

mod blobs;
mod decode;
mod format;
pub mod ic;
pub mod inet;
pub mod inpla;
mod lamagraph;
mod losses;
mod markup;
pub mod pin;
mod report;
mod wiring;
pub mod xml;

pub use decode::{Decoded, decode};
pub use format::Format;
pub use report::{Note, ReadError, counted, grouped, line_and_column};

use self::losses::Losses;
use crate::document::{Document, ItemKind, SourceMap, Span};

/// A larger file is refused unread.
pub const MAX_FILE_BYTES: usize = 512 << 20;

/// What one format's reader makes of a text.
#[derive(Clone, Debug, Default)]
pub struct Parsed {
    pub document: Document,
    pub map: SourceMap,
    pub notes: Vec<Note>,
}

/// A file that has been read. Its document may still be wrong; `program` finds out.
#[derive(Clone, Debug)]
pub struct Reading {
    pub format: Format,
    pub document: Document,
    /// Decoded, with `\n` for every line end. `map` and `notes` count in it.
    pub text: String,
    /// Whether the file's lines ended in `\r\n`.
    pub crlf: bool,
    pub map: SourceMap,
    /// What was assumed or dropped.
    pub notes: Vec<Note>,
}

/// A document in some format, not yet saved.
#[derive(Clone, Debug, Default)]
pub struct Written {
    pub text: String,
    /// What the format can't hold, each a phrase such as `2 comments`.
    pub dropped: Vec<String>,
}

/// The files around the one being read, which can change how it reads.
pub trait Surroundings {
    /// The symbols and constants that a document's imports declare.
    fn declared(&self, document: &Document) -> pin::Declared;

    /// The decoded text of a file that is to be included; else why not, in lower case.
    fn text_of(&self, path: &str) -> Result<String, String>;
}

/// No other files.
impl Surroundings for () {
    fn declared(&self, _: &Document) -> pin::Declared {
        pin::Declared::default()
    }

    fn text_of(&self, _: &str) -> Result<String, String> {
        Err("other files can't be included from here".to_owned())
    }
}

/// `hint` decides among the text notations.
pub fn read(
    bytes: &[u8],
    hint: Option<Format>,
    surroundings: &dyn Surroundings,
) -> Result<Reading, ReadError> {
    let Decoded { text, crlf, note } = decode(bytes)?;
    let mut format = Format::detect(&text, hint);
    let parsed = match format {
        Format::Xml => xml::read(&text),
        Format::Pin => Ok(read_pin(&text, surroundings)),
        Format::Inblobs | Format::Blobs => blobs::read(&text).map(|(member, parsed)| {
            format = member;
            parsed
        }),
        Format::Lamagraph => lamagraph::read(&text),
        Format::Inet => inet::read(&text, surroundings, false),
        Format::Inpla => inpla::read(&text, &|path| surroundings.text_of(path)),
        Format::Ic => ic::read(&text),
    };
    match parsed {
        Ok(Parsed { document, map, mut notes }) => {
            notes.splice(..0, note);
            Ok(Reading { format, document, text, crlf, map, notes })
        }
        Err(mut error) => {
            // A wrong guess at the encoding may well be the cause.
            if let Some(Note { message, .. }) = note {
                error.help = format!("{}; but {message}: save it as UTF-8", error.help);
            }
            Err(error.in_text(text))
        }
    }
}

/// The error says why the format can't hold this document at all.
pub fn write(document: &Document, format: Format) -> Result<Written, String> {
    let written = match format {
        Format::Xml => Written { text: xml::write(document).0, dropped: Vec::new() },
        Format::Pin => Written { text: pin::write(document).0, dropped: Losses::in_text(document) },
        Format::Inblobs => blobs::write(document),
        Format::Lamagraph => lamagraph::write(document)?,
        Format::Inet => inet::write(document),
        Format::Ic => ic::write(document)?,
        Format::Blobs | Format::Inpla => {
            return Err(format!("Pinlace reads {} files, but does not write them", format.title()));
        }
    };
    if written.text.len() > MAX_FILE_BYTES {
        let (title, limit) = (format.title(), MAX_FILE_BYTES >> 20);
        return Err(format!("as {title} this is over {limit} MiB, and could not be opened again"));
    }
    Ok(written)
}

fn read_pin(text: &str, surroundings: &dyn Surroundings) -> Parsed {
    let (document, map) = pin::parse(text);
    let declared = surroundings.declared(&document);
    let (document, map) =
        if declared.is_empty() { (document, map) } else { pin::parse_with(text, &declared) };
    Parsed { document, map, notes: Vec::new() }
}

/// Any text as comments of a document: itself if it is a Pin comment, else a `//` for each line.
fn comments(text: &str) -> Vec<ItemKind> {
    let whole = ItemKind::Comment(text.to_owned());
    if text.starts_with('/') && pin::parse(text).0.kinds().map(|(_, kind)| kind).eq([&whole]) {
        return vec![whole];
    }
    let line = |line: &str| match line.trim() {
        marked if marked.starts_with("//") => marked.to_owned(),
        "" => "//".to_owned(),
        bare => format!("// {bare}"),
    };
    text.trim().split(['\n', '\r']).map(line).map(ItemKind::Comment).collect()
}

/// Where a slice stands in a text, if it is a slice of that text.
fn span_within(text: &str, slice: &str) -> Option<Span> {
    let start = slice.as_ptr().addr().checked_sub(text.as_ptr().addr())?;
    (start + slice.len() <= text.len()).then(|| (start..start + slice.len()).into())
}
