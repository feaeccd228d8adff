//! `sman simulate`. Each line reports work that was really done, on temporary files.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Seek, Write},
    path::PathBuf,
};

use itertools::Itertools;
use rand::{Rng, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;
use serde_json::json;
use sman_core::{
    Budget, CodeProof, CodeReport, DesignError, Kernel, Scheme, design, eavesdrop,
    files::{self, Mode, Policy},
};
use zeroize::Zeroizing;

use super::{load, round, shape::failed_check};
use crate::{
    failure::{Failure, Outcome},
    io::input,
    options::{global::Global, networks::SimulateArgs},
    reports::{
        keyed::{Report, from_one},
        verdicts,
    },
    terminal::text::{self, count, shown},
};

const KEY_BYTES: usize = 32;

pub fn run(args: &SimulateArgs, global: &Global) -> Outcome<Report> {
    input::allow_many_files();
    let (network, budget) = (
        load::network(&args.network, &args.reading)?,
        global.budget(),
    );
    let (k, n) = (network.sources(), network.relays());
    if args.files.len() > k {
        return Err(Failure::usage(format!(
            "the network has {}, and got {}; give at most one file for each source",
            count(k, "source"),
            count(args.files.len(), "file")
        )));
    }
    let mut sources: Vec<File> = args
        .files
        .iter()
        .map(|path| input::open_seekable(path))
        .try_collect()?;
    let options = super::design::options(args.require.on(&network, &budget)?, &args.field, global)?;
    let (scheme, audited) = match design(&network, &options, &budget) {
        Err(DesignError::Network(_)) => {
            let mut report = failed_check(
                &args.network,
                &network,
                &options.requirement,
                &args.require,
                global,
            );
            report.key("recovered", false);
            return Ok(report);
        }
        designed => designed.map_err(super::design::failure)?,
    };
    for _ in sources.len()..k {
        sources.push(random_key().map_err(scratch_failure)?);
    }
    let mode = if args.files.is_empty() {
        Mode::Raw
    } else {
        Mode::Sealed
    };
    let mut packets = scratch_files(n).map_err(scratch_failure)?;
    let names = args
        .files
        .iter()
        .map(|path| round::name_of(path))
        .chain(std::iter::repeat(&b""[..]));
    let paths = args
        .files
        .iter()
        .map(PathBuf::as_path)
        .enumerate()
        .collect_vec();
    files::encode(&scheme, mode, names.zip(&sources).collect(), &mut packets)
        .map_err(|error| round::send_failure(error, &paths, &std::env::temp_dir()))?;

    let mut story = Story {
        scheme: &scheme,
        sources,
        packets,
        rng: ChaCha8Rng::seed_from_u64(global.seed),
        rows: Vec::new(),
        rounds: Vec::new(),
    };
    story.tell(
        "Network",
        format!("{}: {}", shown(&args.network), verdicts::size(&network)),
    );
    story.tell_design(&audited);
    story
        .tell_sending(args.files.len())
        .map_err(scratch_failure)?;
    let mut recovered = story.round(n - k, 0).map_err(scratch_failure)?;
    if n - k >= 2 {
        let lying = ((n - k) / 3).max(1);
        recovered &= story
            .round(n - k - 2 * lying, lying)
            .map_err(scratch_failure)?;
    }
    let mut report = Report::default();
    report.key("recovered", recovered);
    verdicts::add_size(&mut report, &network);
    verdicts::add_field(&mut report, scheme.code().field());
    report.key("kernel", Kernel::active().name());
    report.key("rounds", &story.rounds);
    report.key("tap", story.tap()?);
    report.table(story.rows);
    report.status = Some(recovered).into();
    Ok(report)
}

struct Story<'a> {
    scheme: &'a Scheme,
    sources: Vec<File>,
    packets: Vec<File>,
    /// Picks the faults, and no secret.
    rng: ChaCha8Rng,
    rows: Vec<Vec<String>>,
    rounds: Vec<serde_json::Value>,
}

impl Story<'_> {
    fn tell(&mut self, step: &str, words: String) {
        self.rows.push(vec![step.to_owned(), words]);
    }

    fn tell_design(&mut self, audited: &CodeReport) {
        let code = self.scheme.code();
        let kind = if audited.requirement.weak {
            "a weakly secure MDS code"
        } else {
            "an MDS code"
        };
        self.tell("Check", format!("it can carry {kind},"));
        self.tell(
            "",
            format!(
                "which survives {}",
                text::tolerance(code.relays() - code.sources())
            ),
        );
        self.tell(
            "Design",
            format!("a Reed-Solomon code over {}", code.field()),
        );
        let weak = audited
            .requirement
            .weak
            .then(|| ("weak security".to_owned(), &audited.weak));
        let levels = audited
            .block
            .iter()
            .map(|(level, verdict)| (format!("level {level}"), verdict));
        for (name, verdict) in [("MDS".to_owned(), &audited.mds)]
            .into_iter()
            .chain(weak)
            .chain(levels)
        {
            let how = match verdict.proof() {
                Some(CodeProof::Exhaustive { minors }) => {
                    format!("proved by checking all {}", count(*minors, "minor"))
                }
                Some(CodeProof::Probabilistic { bound }) => {
                    format!("not proved, and fails with probability at most {bound:.1e}")
                }
                Some(CodeProof::Certificate) => "proved by a certificate".to_owned(),
                _ => "proved by the code's structure".to_owned(),
            };
            self.tell("", format!("{name} is {how}"));
        }
    }

    fn tell_sending(&mut self, files: usize) -> io::Result<()> {
        let total = |files: &[File]| {
            files
                .iter()
                .map(|file| Ok(file.metadata()?.len()))
                .sum::<io::Result<u64>>()
                .map(|bytes| count(bytes, "byte"))
        };
        let what = match (files, self.sources.len() - files) {
            (0, keys) => format!("{}, raw", count(keys, "random key")),
            (files, 0) => format!("{}, sealed", count(files, "file")),
            (files, keys) => {
                format!(
                    "{} and {}, sealed",
                    count(files, "file"),
                    count(keys, "random key")
                )
            }
        };
        self.tell("Send", format!("{what}: {} in all", total(&self.sources)?));
        self.tell(
            "",
            format!(
                "{} of {} in all, coded on the {} kernel",
                count(self.packets.len(), "packet"),
                total(&self.packets)?,
                Kernel::active()
            ),
        );
        Ok(())
    }

    fn pick(&mut self, count: usize) -> Vec<usize> {
        let mut relays = (0..self.packets.len()).collect_vec();
        relays.shuffle(&mut self.rng);
        relays[..count].to_vec()
    }

    /// Loses and corrupts relays, and says whether the sink got everything right.
    fn round(&mut self, lost: usize, lying: usize) -> io::Result<bool> {
        let (names, faulty) = (self.scheme.network().names(), self.pick(lost + lying));
        let [lost, liars] = [&faulty[..lost], &faulty[lost..]]
            .map(|relays| relays.iter().copied().sorted().collect_vec());
        let mut lies = scratch_files(lying)?;
        for (&liar, lie) in liars.iter().zip(&mut lies) {
            self.packets[liar].rewind()?;
            files::falsify(&self.packets[liar], lie, |payload| {
                self.rng.fill_bytes(payload)
            })?;
        }
        let honest = self
            .packets
            .iter()
            .enumerate()
            .filter(|(relay, _)| !faulty.contains(relay))
            .map(|(_, packet)| packet);
        let mut arrived = lies.iter().chain(honest).collect_vec();
        let mut outputs = scratch_files(self.sources.len())?;
        let delivery = files::decode(self.scheme, &mut arrived, &mut outputs, Policy::Correct);
        let same: Vec<bool> = self
            .sources
            .iter()
            .zip(&outputs)
            .map(|(sent, got)| same_bytes(sent, got))
            .try_collect()?;
        let is_right = delivery.is_ok() && same.into_iter().all(|same| same);

        let lose = (!lost.is_empty() || liars.is_empty())
            .then(|| format!("lose {}", text::relays(names, &lost)));
        let corrupt = (!liars.is_empty()).then(|| {
            format!(
                "have {} send garbage with good checksums",
                text::relays(names, &liars)
            )
        });
        self.tell(
            if liars.is_empty() { "Lose" } else { "Corrupt" },
            lose.into_iter().chain(corrupt).join(", and "),
        );
        let named = delivery
            .as_ref()
            .map(|delivery| delivery.findings.corrupted.clone())
            .unwrap_or_default();
        let outcome = match delivery {
            Ok(_) if !is_right => "the sink's output differs from the input".to_owned(),
            Ok(_) if named.is_empty() => format!(
                "the sink recovers every source from {}, byte for byte",
                count(self.packets.len() - lost.len(), "packet")
            ),
            Ok(_) => {
                format!(
                    "the sink recovers every source, byte for byte, and blames {}",
                    text::relays(names, &named)
                )
            }
            Err(error) => format!("the sink refuses: {error}"),
        };
        self.tell("", outcome);
        self.rounds.push(json!({"lost": from_one(&lost), "lying": from_one(&liars), "corrupted": from_one(&named), "recovered": is_right}));
        Ok(is_right)
    }

    fn tap(&mut self) -> Outcome<serde_json::Value> {
        let (code, names) = (self.scheme.code(), self.scheme.network().names());
        // Which sources are exposed takes no search.
        let tap = eavesdrop(
            code,
            &self.pick(code.sources() - 1),
            &Budget::within(std::time::Duration::ZERO),
        )
        .map_err(Failure::usage)?;
        let exposed = tap.exposed.iter().map(|flaw| flaw.sources[0]).collect_vec();
        self.tell(
            "Tap",
            format!("listen to {}", text::relays(names, &tap.relays)),
        );
        let (equations, unknowns) = (
            count(tap.rank, "equation"),
            count(code.sources(), "unknown"),
        );
        self.tell(
            "",
            format!(
                "that is {equations} in {unknowns}, which can be solved for {}",
                text::sources(names, &exposed)
            ),
        );
        Ok(json!({"links": from_one(&tap.relays), "rank": tap.rank, "exposed": from_one(&exposed)}))
    }
}

fn scratch_files(count: usize) -> io::Result<Vec<File>> {
    (0..count).map(|_| tempfile::tempfile()).collect()
}

fn scratch_failure(error: io::Error) -> Failure {
    Failure::io("use temporary files in", &std::env::temp_dir(), &error)
}

fn random_key() -> io::Result<File> {
    let (mut key, mut file) = (Zeroizing::new([0; KEY_BYTES]), tempfile::tempfile()?);
    getrandom::fill(&mut key[..])?;
    file.write_all(&key[..])?;
    file.rewind()?;
    Ok(file)
}

fn same_bytes(mut a: &File, mut b: &File) -> io::Result<bool> {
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
