//! xlsx and ods workbooks, through `calamine`.
//!
//! A small archive can unpack to any size, and one cell in a far corner would make a dense sheet
//! of billions. So the archive is measured first, and an xlsx sheet is read cell by cell.

use std::{collections::BTreeMap, io::Cursor};

use calamine::{Data, Ods, Reader, Sheet, SheetType, SheetVisible, Xlsx};

use super::{
    archive::{self, CELL_BYTES, damaged},
    grid::{Grid, Layout, MAX_CELLS_IN_ROW},
};
use crate::formats::read::{
    decision::Decision,
    error::{ReadError, Result},
    job::Job,
    options::{MAX_INPUT_BYTES, Setting},
    place::Place,
    problem::FileProblem,
    values::mark,
};

/// The text of the filled cells, by row and column.
type Cells = BTreeMap<(u32, u32), String>;

/// The most empty rows that are kept above a filled one.
const MOST_EMPTY_ROWS: u32 = 16;

enum Workbook<'a> {
    Xlsx(Box<Xlsx<Cursor<&'a [u8]>>>),
    Ods(Box<Ods<Cursor<&'a [u8]>>>),
}

/// The sheet that the caller names, or else the only visible one that holds a table.
pub(crate) fn read(bytes: &[u8], job: &Job) -> Result<Grid<'static>> {
    let mut workbook = Workbook::open(bytes)?;
    let sheets = workbook.sheets();
    let which_sheet = || {
        let names = sheets.iter().map(|sheet| sheet.name.clone()).collect();
        ReadError::new(FileProblem::WhichSheet(names)).settled_by([Setting::Sheet])
    };
    if let Some(name) = &job.options.sheet {
        let is_meant = |sheet: &&Sheet| sheet.name.to_lowercase() == name.to_lowercase();
        let sheet = sheets.iter().find(is_meant).ok_or_else(which_sheet)?;
        return grid(&workbook.cells(&sheet.name)?);
    }
    let (mut tables, mut others) = (Vec::new(), Vec::new());
    for sheet in &sheets {
        let cells = workbook.cells(&sheet.name)?;
        if sheet.visible == SheetVisible::Visible && holds_table(&cells) {
            tables.push((sheet.name.clone(), cells));
        } else if !cells.is_empty() {
            others.push(sheet.name.clone());
        }
    }
    let [(name, cells)] = &tables[..] else {
        return Err(which_sheet());
    };
    job.note(Decision::Sheet(name.clone()));
    if !others.is_empty() {
        job.note(Decision::OtherSheets(others));
    }
    grid(cells)
}

/// A sheet of notes has one column of prose.
fn holds_table(cells: &Cells) -> bool {
    let mut columns = cells.keys().map(|&(_, column)| column);
    let first = columns.next();
    columns.any(|column| Some(column) != first) || cells.values().any(|text| !mark::is_word(text))
}

fn grid(cells: &Cells) -> Result<Grid<'static>> {
    let mut grid = Grid::spreadsheet(None, Layout::Free);
    let width = cells
        .keys()
        .map(|&(_, column)| column.saturating_add(1))
        .max()
        .unwrap_or(0);
    if width as usize > MAX_CELLS_IN_ROW {
        return Err(FileProblem::TooLarge.into());
    }
    let mut rows: Vec<u32> = cells.keys().map(|&(row, _)| row).collect();
    rows.dedup();
    for (index, &row) in rows.iter().enumerate() {
        // Where blanks mean no link, an empty row is a source. A long run of them is only a gap.
        let first_empty = index
            .checked_sub(1)
            .map_or(row, |previous| rows[previous] + 1);
        for line in first_empty.max(row.saturating_sub(MOST_EMPTY_ROWS))..=row {
            if grid.len() * width as usize > MAX_INPUT_BYTES / CELL_BYTES {
                return Err(FileProblem::TooLong.into());
            }
            for column in 0..width {
                grid.push(cells.get(&(line, column)).map_or("", String::as_str))?;
            }
            grid.end_row_of_line(line as usize + 1);
        }
    }
    Ok(grid)
}

impl<'a> Workbook<'a> {
    fn open(bytes: &'a [u8]) -> Result<Self> {
        let parts = archive::checked_parts(bytes)?;
        let has = |part: &str| parts.iter().any(|name| name.ends_with(part));
        let (name, remedy) = if has("workbook.xml") {
            let workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
            return Ok(Self::Xlsx(Box::new(workbook)));
        } else if has("content.xml") {
            let workbook = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
            return Ok(Self::Ods(Box::new(workbook)));
        } else if has(".npy") {
            (
                "a NumPy or SciPy archive (npz)",
                "save one dense array with numpy.save",
            )
        } else if has("workbook.bin") {
            ("a binary workbook (xlsb)", "save it as xlsx or CSV")
        } else if has("word/document.xml") {
            ("a Word document", "save the table as CSV")
        } else if has(".iwa") {
            ("a Numbers document", "export it as xlsx or CSV")
        } else {
            ("a zip archive", "unpack it")
        };
        Err(FileProblem::Unsupported(name, remedy).into())
    }

    fn sheets(&self) -> Vec<Sheet> {
        let all = match self {
            Self::Xlsx(workbook) => workbook.sheets_metadata(),
            Self::Ods(workbook) => workbook.sheets_metadata(),
        };
        all.iter()
            .filter(|sheet| sheet.typ == SheetType::WorkSheet)
            .cloned()
            .collect()
    }

    fn cells(&mut self, sheet: &str) -> Result<Cells> {
        let mut gathered = Gathered::default();
        match self {
            Self::Xlsx(workbook) => {
                let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
                while let Some(cell) = reader.next_cell_with_formula().map_err(damaged)? {
                    let value = Data::from(cell.value);
                    // A script saves formulas without their values, which would read as no links.
                    if cell.formula.is_some() && value == Data::Empty {
                        let (row, column) = cell.pos;
                        let place = Place::of_cell(row as usize + 1, column as usize + 1, None);
                        return Err(ReadError::new(FileProblem::NotCalculated).at(place));
                    }
                    gathered.add(cell.pos, &value)?;
                }
            }
            Self::Ods(workbook) => {
                let range = workbook.worksheet_range(sheet).map_err(damaged)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, value) in range.used_cells() {
                    gathered.add((top + row as u32, left + column as u32), value)?;
                }
            }
        }
        Ok(gathered.cells)
    }
}

/// The cells of a sheet so far. They are held to the limit as they come, since many may share one
/// long string in the archive.
#[derive(Default)]
struct Gathered {
    cells: Cells,
    bytes: usize,
}

impl Gathered {
    fn add(&mut self, position: (u32, u32), value: &Data) -> Result<()> {
        let text = text(value);
        self.bytes += text.len() + CELL_BYTES;
        if self.bytes > MAX_INPUT_BYTES {
            return Err(FileProblem::TooLong.into());
        }
        if !text.is_empty() {
            self.cells.insert(position, text);
        }
        Ok(())
    }
}

fn text(value: &Data) -> String {
    match value {
        // A workbook keeps 15 digits, and this form shows that the rest may be lost.
        Data::Float(number) if number.abs() >= 1e15 => format!("{number:e}").replace('e', "e+"),
        Data::DateTime(date) => format!("date {date}"),
        other => other.to_string().trim().to_owned(),
    }
}
