//! The minimum distance, beside GUAVA's `MinimumDistance` and `MinimumWeight`.
//!
//! Both sides get the same generator matrix and one thread, and neither's start-up is timed. Our
//! codeword is checked, and our distance is compared with GUAVA's and with the published one.

use std::{fs, path::Path, process::Command};

use anyhow::{Context, Result, bail, ensure};
use rand::RngExt;
use rayon::ThreadPoolBuilder;
use sman_core::{
    AnyCode, Budget, Code, Field, MdsFact,
    gf::matrix,
    minimum_distance,
    ndarray::{Array2, ArrayView1},
};
use tempfile::TempDir;

use crate::measure::{Unit, best_of, rng, seconds};

const NEEDS: &str = "this needs GAP with GUAVA (Debian's gap-core and gap-guava), and `timeout`";
/// The exit status of `timeout` when time is up.
const TIMED_OUT: i32 = 124;

struct Case {
    name: &'static str,
    code: Code,
    published: Option<usize>,
}

/// What came of one of GUAVA's methods.
enum Answer {
    Right {
        seconds: f64,
    },
    /// More than the weight of a codeword that we have checked.
    TooHigh {
        distance: usize,
    },
    TimedOut,
    /// The method does not take this field.
    Unsupported,
}

/// Each method of GUAVA is stopped after `patience` seconds.
pub fn compare(patience: u32) -> Result<()> {
    println!("| Code | sman | MinimumDistance | MinimumWeight | Ratio to the better |");
    for case in cases()? {
        let (ours, distance) = measure(&case)?;
        let mut answers = [Answer::Unsupported, Answer::Unsupported];
        answers[0] = ask_guava("MinimumDistance", &case.code, distance, patience)?;
        if case.code.field().order() <= 3 {
            answers[1] = ask_guava("MinimumWeight", &case.code, distance, patience)?;
        }
        let (rows, length) = case.code.matrix().dim();
        println!(
            "| {} [{length},{rows},{distance}] over GF({}) | {} | {} | {} | {} |",
            case.name,
            case.code.field().order(),
            Unit::Seconds.show(ours),
            answers[0].show(patience),
            answers[1].show(patience),
            ratio(ours, &answers),
        );
    }
    Ok(())
}

fn cases() -> Result<Vec<Case>> {
    let (binary, ternary, bytes) = (Field::binary(1)?, Field::prime(3)?, Field::binary(8)?);
    Ok(vec![
        extended_residue(&binary, 71, 12)?,
        extended_residue(&binary, 79, 16)?,
        extended_residue(&binary, 103, 20)?,
        random(&binary, 24, 48)?,
        random(&binary, 40, 80)?,
        random(&binary, 64, 128)?,
        extended_residue(&ternary, 47, 15)?,
        extended_residue(&ternary, 59, 18)?,
        random(&ternary, 30, 60)?,
        random(&bytes, 3, 6)?,
        random(&bytes, 4, 8)?,
        random(&bytes, 12, 24)?,
        vandermonde_parities(&bytes, 40, 4)?,
    ])
}

/// The extended quadratic residue code over GF(2) or GF(3), of length `prime + 1`.
fn extended_residue(field: &Field, prime: usize, published: usize) -> Result<Case> {
    let is_square = |number| (1..prime).any(|root| root * root % prime == number);
    // The code is spanned by the shifts of a word that is 1 at the nonzero squares, and has one
    // value at 0 and one elsewhere. A last entry makes each row's sum zero.
    for at_zero in 0..field.order() as u64 {
        for elsewhere in 0..field.order() as u64 {
            let entry = |(row, column): (usize, usize)| match (column + prime - row) % prime {
                0 => at_zero,
                place if is_square(place) => 1,
                _ => elsewhere,
            };
            let mut shifts = Array2::from_shape_fn((prime, prime), entry);
            let check = field.neg(shifts.row(0).sum() % field.order() as u64);
            shifts.push_column(ArrayView1::from(&vec![check; prime]))?;
            let basis = matrix::echelon(field, shifts.view()).rows;
            if basis.nrows() == prime.div_ceil(2) {
                return Ok(Case {
                    name: "extended QR",
                    code: Code::new(field.clone(), basis)?,
                    published: Some(published),
                });
            }
        }
    }
    bail!("there is no quadratic residue code of length {prime}")
}

fn random(field: &Field, rows: usize, length: usize) -> Result<Case> {
    let mut rng = rng();
    let entry = |_| rng.random_range(0..field.order() as u64);
    let parities = Array2::from_shape_fn((rows, length - rows), entry);
    Ok(Case {
        name: "random",
        code: Code::systematic(field.clone(), parities.view())?,
        published: None,
    })
}

/// A storage code whose parities are rows of a Vandermonde matrix, which is often not MDS.
fn vandermonde_parities(field: &Field, rows: usize, parities: usize) -> Result<Case> {
    let entry = |(row, parity): (usize, usize)| field.pow(2, (row * parity) as _);
    let parities = Array2::from_shape_fn((rows, parities), entry);
    Ok(Case {
        name: "Vandermonde parities",
        code: Code::systematic(field.clone(), parities.view())?,
        published: None,
    })
}

/// Our seconds, and the distance.
fn measure(case: &Case) -> Result<(f64, usize)> {
    let one_thread = ThreadPoolBuilder::new().num_threads(1).build()?;
    let code = AnyCode::from(&case.code);
    let search = || minimum_distance(&code, MdsFact::Unknown, &Budget::unlimited());
    let found = one_thread.install(search);
    let distance = found.exact().context("the bounds did not meet")?;
    ensure!(
        case.published.is_none_or(|published| published == distance),
        "{distance} is not the published distance"
    );

    let numbers = found.codeword.iter().map(|entry| entry.to_u64());
    let codeword: Vec<u64> = numbers.collect::<Option<_>>().context("not an element")?;
    let weight = codeword.iter().filter(|&&entry| entry != 0).count();
    let mut with_codeword = case.code.matrix().to_owned();
    with_codeword.push_row(ArrayView1::from(&codeword))?;
    let is_codeword = matrix::rank(case.code.field(), with_codeword.view()) == code.sources();
    ensure!(is_codeword && weight == distance, "the codeword is wrong");

    let [time] = best_of(3, || Ok([one_thread.install(|| seconds(search).0)]))?;
    Ok((time, distance))
}

fn ask_guava(method: &str, code: &Code, distance: usize, patience: u32) -> Result<Answer> {
    let folder = TempDir::new()?;
    let generator = code.matrix();
    let rows: Vec<Vec<u64>> = generator.outer_iter().map(|row| row.to_vec()).collect();
    let order = code.field().order();
    let question = format!(
        "LoadPackage(\"guava\");; order := {order};; method := \"{method}\";; rows := {rows:?};;\n"
    );
    fs::write(folder.path().join("question.g"), question)?;

    let output = Command::new("timeout")
        .arg(patience.to_string())
        .args(["gap", "-q", "-b", "--quitonbreak", "question.g"])
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("peers/guava.g"))
        .current_dir(&folder)
        .env("TMPDIR", folder.path())
        .output()
        .context(NEEDS)?;
    if output.status.code() == Some(TIMED_OUT) {
        return Ok(Answer::TimedOut);
    }
    let [printed, errors] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    let (theirs, nanoseconds) =
        read_answer(&printed).with_context(|| format!("GAP said: {printed}{errors}\n{NEEDS}"))?;
    ensure!(
        theirs >= distance,
        "{method} finds {theirs}, below our {distance}"
    );
    Ok(if theirs == distance {
        Answer::Right {
            seconds: nanoseconds / 1e9,
        }
    } else {
        Answer::TooHigh { distance: theirs }
    })
}

fn read_answer(printed: &str) -> Option<(usize, f64)> {
    let (distance, nanoseconds) = printed.trim().split_once(' ')?;
    Some((distance.parse().ok()?, nanoseconds.parse().ok()?))
}

impl Answer {
    fn show(&self, patience: u32) -> String {
        match self {
            Self::Right { seconds } => Unit::Seconds.show(*seconds),
            Self::TooHigh { distance } => format!("wrong ({distance})"),
            Self::TimedOut => format!("stopped at {patience} s"),
            Self::Unsupported => "-".to_owned(),
        }
    }
}

/// The target is to be faster than each method that gave the right answer.
fn ratio(ours: f64, answers: &[Answer]) -> String {
    let times = answers.iter().filter_map(|answer| match answer {
        Answer::Right { seconds } => Some(*seconds),
        _ => None,
    });
    match times.reduce(f64::min) {
        Some(theirs) if theirs < ours => format!("{:.2}x MISSED", theirs / ours),
        Some(theirs) => format!("{:.0}x", theirs / ours),
        None => "no answer to compare".to_owned(),
    }
}
