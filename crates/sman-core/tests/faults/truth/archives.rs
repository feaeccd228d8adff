//! The least xlsx and ods files that hold one sheet.

use std::io::{Cursor, Write};

use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use super::sample::xml;

pub fn xlsx(rows: &[Vec<String>]) -> Vec<u8> {
    let mut data = String::new();
    for (row, line) in rows.iter().zip(1..) {
        data += &format!("<row r='{line}'>");
        for (cell, column) in row.iter().zip('A'..).filter(|(cell, _)| !cell.is_empty()) {
            data += &match cell.parse::<f64>() {
                Ok(_) => format!("<c r='{column}{line}'><v>{cell}</v></c>"),
                _ => format!(
                    "<c r='{column}{line}' t='inlineStr'><is><t>{}</t></is></c>",
                    xml(cell)
                ),
            };
        }
        data += "</row>";
    }
    xlsx_with(&data)
}

/// A workbook whose sheet has this XML for its rows.
pub fn xlsx_with(rows: &str) -> Vec<u8> {
    let relation = |kind: &str, target: &str| {
        format!(
            "<Relationships><Relationship Id='r1' Target='{target}' \
             Type='http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}'/>\
             </Relationships>"
        )
    };
    let sheets = "<workbook><sheets><sheet name='Plan' sheetId='1' r:id='r1'/></sheets></workbook>";
    zipped(&[
        (
            "_rels/.rels",
            &relation("officeDocument", "xl/workbook.xml"),
        ),
        ("xl/workbook.xml", sheets),
        (
            "xl/_rels/workbook.xml.rels",
            &relation("worksheet", "worksheets/sheet1.xml"),
        ),
        (
            "xl/worksheets/sheet1.xml",
            &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ),
    ])
}

/// Rows and columns are padded to the sheet's end, as LibreOffice does.
pub fn ods(rows: &[Vec<String>]) -> Vec<u8> {
    const PADDING: &str = "<table:table-cell table:number-columns-repeated='16000'/>";
    let mut data = String::new();
    for row in rows {
        data += "<table:table-row>";
        for cell in row {
            data += &if cell.is_empty() {
                "<table:table-cell/>".to_owned()
            } else {
                ods_cell("", cell)
            };
        }
        data += &format!("{PADDING}</table:table-row>");
    }
    data += &format!(
        "<table:table-row table:number-rows-repeated='1000000'>{PADDING}</table:table-row>"
    );
    ods_with(&data)
}

pub fn ods_cell(attributes: &str, text: &str) -> String {
    format!(
        "<table:table-cell office:value-type='string' {attributes}><text:p>{}</text:p>\
         </table:table-cell>",
        xml(text)
    )
}

/// A workbook whose sheet has this XML for its rows.
pub fn ods_with(rows: &str) -> Vec<u8> {
    let table = format!("<table:table table:name='Plan'>{rows}</table:table>");
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        (
            "content.xml",
            &format!("<office:spreadsheet>{table}</office:spreadsheet>"),
        ),
    ])
}

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, text) in parts {
        archive.start_file(name, options).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
