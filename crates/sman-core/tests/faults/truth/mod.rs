//! Tests from the truth: draw a network, write it as someone might, and read it.
//!
//! The reader must return that network or refuse. A test that starts from a file cannot know what
//! the file meant, and so cannot see a misreading. All choices are taken from a string of bytes,
//! so that a fuzzer can steer them.

pub mod archives;
mod dice;
mod graphs;
mod lists;
mod sample;
mod tables;

use sman_core::{ReadOptions, read_network_from};

use archives::{ods, xlsx};
use dice::Dice;
use sample::Sample;

/// A file, and the options that its writer would give with it.
pub struct Written {
    bytes: Vec<u8>,
    options: ReadOptions,
    has_names: bool,
}

pub struct Form {
    pub name: &'static str,
    /// Whether it can show a source or a relay that has no link.
    shows_lone_nodes: bool,
    write: fn(&Sample, &mut Dice) -> Written,
}

const fn form(
    name: &'static str,
    shows_lone_nodes: bool,
    write: fn(&Sample, &mut Dice) -> Written,
) -> Form {
    Form {
        name,
        shows_lone_nodes,
        write,
    }
}

pub const FORMS: [Form; 20] = [
    form("sheet", true, tables::sheet),
    form("sheet of measures", true, tables::of_measures),
    form("aligned", true, tables::aligned),
    form("bare", true, tables::bare),
    form("printed", true, tables::printed),
    form("pandas", true, tables::pandas),
    form("Matrix Market", true, tables::market),
    form("xlsx", true, |sample, dice| {
        tables::workbook(sample, dice, xlsx)
    }),
    form("ods", true, |sample, dice| {
        tables::workbook(sample, dice, ods)
    }),
    form("npy", true, tables::npy),
    form("square", false, tables::square),
    form("edges", false, lists::edges),
    form("edges with states", true, lists::with_states),
    form("neighbours", false, lists::neighbours),
    form("survey", false, lists::survey),
    form("networkx", true, lists::networkx),
    form("dict", false, graphs::dict),
    form("uplinks", true, graphs::uplinks),
    form("GraphML", false, graphs::graphml),
    form("DOT", false, graphs::dot),
];

/// A network and its file, in the form that the first byte picks.
fn draw(bytes: &[u8]) -> (Sample, Written) {
    let mut dice = Dice::new(bytes);
    let form = &FORMS[dice.below(FORMS.len())];
    let sample = Sample::draw(&mut dice, form.shows_lone_nodes);
    let written = (form.write)(&sample, &mut dice);
    (sample, written)
}

/// A small file of each form, for mutating.
pub fn files() -> Vec<Vec<u8>> {
    (0..FORMS.len())
        .map(|form| draw(&[form as u8]).1.bytes)
        .collect()
}

/// Writes the file that the bytes choose, and returns whether it was read.
///
/// # Panics
///
/// If it was read as another network.
pub fn is_read(bytes: &[u8]) -> bool {
    let (sample, written) = draw(bytes);
    let Ok(reading) = read_network_from(&written.bytes[..], &written.options) else {
        return false;
    };
    assert!(
        sample.is(&reading.value, written.has_names),
        "misread:\n{}\n{sample:?}\n{:?}\n{}\n{:?}",
        String::from_utf8_lossy(&written.bytes).replace('\0', ""),
        reading.value.names(),
        reading.value.matrix(),
        reading.notes,
    );
    true
}

impl Written {
    fn binary(bytes: Vec<u8>, has_names: bool) -> Self {
        Self {
            bytes,
            options: ReadOptions::default(),
            has_names,
        }
    }

    /// Text with any line ends, in any encoding.
    fn text(text: &str, dice: &mut Dice) -> Self {
        let text = if dice.is_one_in(4) {
            text.trim_end_matches('\n')
        } else {
            text
        };
        let text = text.replace('\n', dice.pick(&["\n", "\n", "\r\n", "\r"]));
        let marked = format!("\u{feff}{text}");
        let latin: Result<Vec<u8>, _> = text.chars().map(u8::try_from).collect();
        let bytes = match (dice.below(8), latin) {
            (1, _) => marked.into_bytes(),
            (2, _) => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            (3, _) => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            (4, Ok(latin)) => latin,
            _ => text.into_bytes(),
        };
        Self::binary(bytes, true)
    }

    fn without_names(self) -> Self {
        Self {
            has_names: false,
            ..self
        }
    }

    fn with(mut self, set: impl FnOnce(&mut ReadOptions)) -> Self {
        set(&mut self.options);
        self
    }
}
