//! Temporary files that have no name, and vanish with the process.
//!
//! They hold the user's data and keys. Files, and not buffers, keep the memory flat for large
//! inputs.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Seek, Write},
};

use zeroize::Zeroizing;

use crate::failure::Failure;

const KEY_BYTES: usize = 32;

pub fn files(count: usize) -> io::Result<Vec<File>> {
    (0..count).map(|_| tempfile::tempfile()).collect()
}

pub fn failure(error: io::Error) -> Failure {
    Failure::io("use temporary files in", &std::env::temp_dir(), &error)
}

/// A file that holds a fresh key, ready to be read.
pub fn random_key() -> io::Result<File> {
    let mut key = Zeroizing::new([0; KEY_BYTES]);
    getrandom::fill(&mut key[..])?;
    let mut file = tempfile::tempfile()?;
    file.write_all(&key[..])?;
    file.rewind()?;
    Ok(file)
}

pub fn total_bytes(files: &[File]) -> io::Result<u64> {
    files.iter().map(|file| Ok(file.metadata()?.len())).sum()
}

/// Whether two files are equal from their starts to their ends.
pub fn same_bytes(mut a: &File, mut b: &File) -> io::Result<bool> {
    a.rewind()?;
    b.rewind()?;
    let (mut a, mut b) = (BufReader::new(a), BufReader::new(b));
    loop {
        let (left, right) = (a.fill_buf()?, b.fill_buf()?);
        let len = left.len().min(right.len());
        if len == 0 || left[..len] != right[..len] {
            return Ok(left.is_empty() && right.is_empty());
        }
        a.consume(len);
        b.consume(len);
    }
}
