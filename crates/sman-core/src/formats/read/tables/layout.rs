//! From a grid to a table: the questions about its layout, in order.
//!
//! The order matters. Footers go first, since the header is judged against the last row. The header
//! goes before the names, since its corner tells of them.

use super::{
    columns::{Columns, sort_columns},
    header, outline, row_names,
    sheet::Sheet,
    table::{Table, check_shape},
};
use crate::{
    formats::{
        escape,
        read::{
            decision::Decision,
            error::Result,
            job::Job,
            options::{InputFormat, Setting},
            problem::{SyntaxProblem, TableProblem},
            syntax::grid::{Cell, Grid, Layout},
            vocabulary::normalised,
        },
    },
    model::network::{Names, NetworkError},
};

/// What is learnt about a grid while it is borrowed.
struct Found {
    shape: (usize, usize),
    cells: Vec<Cell>,
    labels: Names,
    corner: Option<Cell>,
    titles: String,
}

/// The entries of a grid, with their labels. All other cells go on the account.
pub(crate) fn table<'a>(mut grid: Grid<'a>, format: InputFormat, job: &Job) -> Result<Table<'a>> {
    let Found {
        shape,
        cells,
        labels,
        corner,
        titles,
    } = find(&grid, format, job)?;
    grid.around.text += &titles;
    if let Some((rows, columns)) = grid.around.shape
        && (rows, columns) != shape
        && job.options.ignore.is_empty()
    {
        return Err(grid.error(cells[0], SyntaxProblem::Shape(rows, columns)));
    }
    let mut table = Table {
        grid,
        shape,
        cells,
        labels,
        corner,
    };
    if let Some(names) = table.grid.around.names.clone() {
        give_names(&mut table, names, job)?;
    }
    reshape(&mut table, job)?;
    Ok(table)
}

fn find(grid: &Grid, format: InputFormat, job: &Job) -> Result<Found> {
    let mut sheet = Sheet::new(grid, job)?;
    let mut titles = String::new();
    let is_named = match grid.layout {
        Layout::Free => {
            let remarks = outline::take_asides(&mut sheet)?;
            titles = header::take_top(&mut sheet)?;
            // A footer may hold the legend of the marks.
            if !job.wants_matrix() {
                titles += &remarks;
            }
            find_row_names(&mut sheet)?
        }
        Layout::Labelled => {
            outline::take_asides(&mut sheet)?;
            header::take_header(&mut sheet)?;
            true
        }
        _ => {
            if job.options.header == Some(true) {
                header::take_header(&mut sheet)?;
            }
            job.options.row_names == Some(true)
        }
    };
    // Only among bare ticks and blanks is an empty row a source, one without links.
    if is_named || sheet.writes_zeros() {
        sheet.rows.retain(|row| !grid.used(row).is_empty());
    }
    let columns = sort_columns(&sheet, is_named)?;
    let shape = (sheet.rows.len(), columns.entries.len());
    check_shape(shape)?;
    if grid.layout != Layout::Labelled {
        if sheet.header.is_some() {
            job.note(Decision::Header);
        }
        if is_named {
            job.note(Decision::RowNames);
        }
    }
    let over_names = sheet
        .header
        .filter(|_| is_named && !sheet.header_lacks_corner());
    let corner = sheet.low_corner.or(over_names.map(|header| header[0]));
    Ok(Found {
        shape,
        cells: entries(&sheet, &columns),
        labels: labels(&sheet, &columns, format),
        corner,
        titles,
    })
}

/// The entries, row by row. A short row is filled with empty cells.
fn entries(sheet: &Sheet, columns: &Columns) -> Vec<Cell> {
    let mut cells = Vec::with_capacity(sheet.rows.len() * columns.entries.len());
    for row in &sheet.rows {
        let Cell { end, .. } = row[row.len() - 1];
        let empty = Cell { start: end, end };
        let cell = |&column: &usize| row.get(column).copied().unwrap_or(empty);
        cells.extend(columns.entries.iter().map(cell));
    }
    cells
}

/// Whether the first column has names. The rows must then be those of one table.
fn find_row_names(sheet: &mut Sheet) -> Result<bool> {
    row_names::take_margin(sheet);
    let is_named = match sheet.job.options.row_names {
        Some(is_named) => is_named,
        None => row_names::has_row_names(sheet)?,
    };
    outline::check_one_table(sheet, is_named)?;
    if is_named {
        row_names::check_names(sheet)?;
    }
    Ok(is_named)
}

/// The labels of the rows and of the relays' columns, without what an export added to them.
fn labels(sheet: &Sheet, columns: &Columns, format: InputFormat) -> Names {
    let label = |text: &str| match format {
        InputFormat::Latex => escape::from_latex(&normalised(text)),
        _ => normalised(escape::unguarded(text)).into_owned(),
    };
    let mut labels = Names::default();
    if let Some(column) = columns.names {
        for name in sheet.column(column) {
            labels.sources.push(label(name.trim_end_matches(':')));
        }
    }
    for &column in &columns.entries {
        if let Some(title) = columns.titles.get(column) {
            labels.relays.push(label(title));
        }
    }
    labels
}

/// Gives a table the names that its file lists apart, and leaves out those to be ignored.
fn give_names(table: &mut Table, names: Names, job: &Job) -> Result<()> {
    let rows = not_ignored(&names.sources, table.shape.0, job)?;
    let columns = not_ignored(&names.relays, table.shape.1, job)?;
    table.labels = names;
    if (rows.len(), columns.len()) != table.shape {
        table.keep(&rows, &columns);
    }
    check_shape(table.shape)
}

/// Which of the `expected` rows or columns stay. There must be a name for each, or none at all.
fn not_ignored(names: &[String], expected: usize, job: &Job) -> Result<Vec<usize>> {
    let given = names.len();
    if given != 0 && given != expected {
        return Err(NetworkError::Names { given, expected }.into());
    }
    let is_ignored = |index: usize| names.get(index).is_some_and(|name| job.ignores(name));
    Ok((0..expected).filter(|&index| !is_ignored(index)).collect())
}

/// Makes a circulant or several rows of one list, if the file or the options ask for it.
fn reshape(table: &mut Table, job: &Job) -> Result<()> {
    let (layout, options) = (table.grid.layout, job.options);
    let is_circulant =
        options.circulant || matches!(layout, Layout::CirculantRow | Layout::CirculantColumn);
    let is_one_list = layout == Layout::Flat || table.shape.0 == 1 || table.shape.1 == 1;
    let not_one_row = || table.error(0, TableProblem::NotOneRow(table.shape.0));
    if is_circulant {
        if !is_one_list && layout != Layout::CirculantRow {
            return Err(not_one_row());
        }
        make_circulant(table)?;
        job.note(Decision::Circulant);
    } else if let Some(rows) = options.rows.filter(|&rows| rows != table.shape.0) {
        if !is_one_list {
            return Err(not_one_row());
        }
        cut_into_rows(table, rows)?;
    } else if options.expect_square && options.rows.is_none() && is_one_list && table.len() > 1 {
        return check_flat(table, job);
    }
    check_shape(table.shape)
}

/// Entry (i, j) is number j - i of the list, or number i - j if the list is the first column.
fn make_circulant(table: &mut Table) -> Result<()> {
    let side = table.len();
    check_shape((side, side))?;
    if table.grid.layout == Layout::CirculantColumn {
        table.rearrange((side, side), |row, column| (side + row - column) % side);
    } else {
        table.rearrange((side, side), |row, column| (side + column - row) % side);
    }
    table.labels = Names::default();
    Ok(())
}

fn cut_into_rows(table: &mut Table, rows: usize) -> Result<()> {
    let length = table.len();
    if rows == 0 || !length.is_multiple_of(rows) {
        return Err(TableProblem::NotDivisible(length, rows).into());
    }
    let width = length / rows;
    table.rearrange((rows, width), |row, column| row * width + column);
    table.labels = Names::default();
    Ok(())
}

/// A single row is MDS whenever it has no zero, which says nothing of the matrix that was meant.
fn check_flat(table: &Table, job: &Job) -> Result<()> {
    let side = table.len().isqrt();
    let as_square = (side * side == table.len()).then_some(Setting::Rows(side));
    if as_square.is_some() || table.grid.around.text.to_lowercase().contains("circ") {
        let error = table.error(0, TableProblem::FlatList(table.len()));
        return Err(error
            .settled_by(as_square)
            .settled_by([Setting::Circulant, Setting::Rows(1)]));
    }
    if table.shape.0.min(table.shape.1) == 1 {
        job.note(Decision::OneRow);
    }
    Ok(())
}
