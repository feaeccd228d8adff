//! Measured networks, and files whose further cells could turn "no link" into a link.

use std::io::{self, Read};

use sman_core::{
    Decimal, Decision, Network, ReadError, ReadOptions, Reading, Setting, read_measures,
    read_network, read_network_from,
};

/// Node 3 hears node 1 on average, but not the other way round. Only 3 and 4 reach node 9.
const SURVEY: &str = "src,dst,rssi,pdr
1,2,-60,1\n2,1,-60,1\n1,3,-80,0.3\n1,3,-70,0.7\n3,1,-90,0.1\n1,4,-90,0.4\n4,1,-60,0.9
2,4,-70,0.8\n4,2,-70,0.8\n2,5,-70,0.9\n5,2,-70,0.9\n3,9,-60,1\n4,9,-60,1\n5,9,-99,0.1\n9,5,-60,1\n";

fn read(text: &str, set: impl FnOnce(&mut ReadOptions)) -> Result<Reading<Network>, ReadError> {
    let mut options = ReadOptions::default();
    set(&mut options);
    read_network(text.as_bytes(), &options)
}

fn strings(texts: &str) -> Vec<String> {
    texts.split(',').map(String::from).collect()
}

/// Each source with its relays, as in `dam:north,south mill:south`.
fn links(network: &Network) -> String {
    let (names, matrix) = (network.names(), network.matrix());
    let line = |source: usize| {
        let relays = (0..network.relays()).filter(|&relay| matrix[[source, relay]] == 1);
        let relays: Vec<String> = relays.map(|relay| names.relay(relay)).collect();
        format!("{}:{}", names.source(source), relays.join(","))
    };
    (0..network.sources())
        .map(line)
        .collect::<Vec<_>>()
        .join(" ")
}

fn pick_sources(options: &mut ReadOptions) {
    options.weight = Some("pdr".into());
    options.at_least = Decimal::new(0.5);
    options.source_nodes = strings("1,2");
}

#[test]
fn a_survey_is_read_by_its_chosen_nodes() {
    let survey = |set: fn(&mut ReadOptions)| {
        let reading = read(SURVEY, |options| {
            pick_sources(options);
            set(options);
        });
        reading
            .map(|reading| links(&reading.value))
            .map_err(|error| error.settings().to_vec())
    };
    assert_eq!(survey(|_| {}).unwrap(), "n1:n3 n2:n4,n5");
    assert_eq!(
        survey(|o| o.sink_node = Some("9".into())).unwrap(),
        "n1:n3 n2:n4"
    );
    assert_eq!(
        survey(|o| o.relay_nodes = strings("n5")).unwrap(),
        "n1: n2:n5"
    );
    assert_eq!(survey(|o| o.ignore = strings("4")).unwrap(), "n1:n3 n2:n5");
    assert_eq!(
        survey(|o| o.at_most = Decimal::new(0.85)).unwrap(),
        "n1:n3 n2:n4"
    );
    assert_eq!(
        survey(|o| o.weight = None),
        Err(vec![Setting::Weight(None)])
    );
    assert!(
        survey(|o| o.source_nodes.clear())
            .unwrap_err()
            .contains(&Setting::SourceNodes)
    );
    assert!(survey(|o| o.source_nodes = strings("1,7")).is_err());
    assert!(survey(|o| o.ignore = strings("7")).is_err());
}

#[test]
fn a_table_of_all_nodes_is_a_survey_too() {
    let table = ",1,2,3,4\n1,,0.9,0.6,0.2\n2,0.9,,0.1,0.8\n3,0.1,0.9,,0.5\n4,0.9,0.1,0.5,\n";
    let reading = read(table, pick_sources).unwrap();
    assert_eq!(links(&reading.value), "n1:n3 n2:n4");
    let refusal = read(table, |options| options.at_least = Decimal::new(0.5)).unwrap_err();
    assert!(refusal.settings().contains(&Setting::SourceNodes));
}

#[test]
fn sources_may_outnumber_relays_where_the_file_says_which_they_are() {
    for text in [
        "source,relay\na,p\nb,p\nc,q\n",
        "source,p,q\na,1,0\nb,1,0\nc,0,1\n",
    ] {
        let reading = read(text, |_| {}).unwrap();
        assert_eq!(links(&reading.value), "a:p b:p c:q");
        assert!(
            !reading.decisions.iter().any(Decision::is_doubtful),
            "{text}"
        );
    }
}

#[test]
fn measures_keep_their_places_and_pairs_below_the_threshold() {
    let mut options = ReadOptions::default();
    pick_sources(&mut options);
    let measures = read_measures(SURVEY.as_bytes(), &options).unwrap().value;
    let cells = measures.cells.iter();
    let cells: Vec<_> = cells
        .map(|cell| {
            (
                cell.source,
                cell.relay,
                cell.value,
                cell.is_link,
                cell.place.line(),
            )
        })
        .collect();
    assert_eq!(measures.names.relays, strings("n3,n4,n5"));
    assert_eq!(
        cells,
        [
            (0, 0, 0.5, true, 4),
            (0, 1, 0.4, false, 7),
            (1, 1, 0.8, true, 9),
            (1, 2, 0.9, true, 11)
        ]
    );
}

#[test]
fn doubts_are_told() {
    let list = |title: &str, [one, other]: [&str; 2]| {
        format!("source,relay,{title}\na,p,{one}\na,q,{other}\n")
    };
    let range = [-90.0, -70.0].map(|bound| Decimal::new(bound).unwrap());
    let cases = [
        (
            list("rssi", ["-70", "-90"]),
            Decision::NoThreshold("rssi".into(), range[0], range[1]),
        ),
        (
            list("connected", ["", ""]),
            Decision::UnusedState("connected".into(), String::new()),
        ),
        (
            list("active", ["", "no"]),
            Decision::UnusedState("active".into(), String::new()),
        ),
        (
            list("notes", ["", "down since May"]),
            Decision::UnusedState("notes".into(), "down since May".into()),
        ),
        (
            "s1 r1\ns1 r2 # down\n".into(),
            Decision::FailureInComment("s1 r2 # down".into()),
        ),
        (
            "source,relay\na,North\nb,north\n".into(),
            Decision::NearTwins("North".into(), "north".into()),
        ),
        (
            ",p,q\na,1,0\na,0,1\n".into(),
            Decision::Duplicate("a".into()),
        ),
        (
            ",p,q,Notes\na,x,,\nb,,x,\n".into(),
            Decision::NoRelay("Notes".into()),
        ),
        (
            ",p,q,r\na,x,,x\nb,,x,\nDraft,,,\n".into(),
            Decision::NoEntries("Draft".into()),
        ),
        (
            "{'p': ['a'], 'q': ['a'], 'r': ['b']}".into(),
            Decision::MoreSources,
        ),
        (
            "0 0 1\n0 0 1\n1 1 0\n".into(),
            Decision::FirstNode("1".into()),
        ),
        (
            "s1 r1\nr1 s2\ns2 r2\nr1 s3\nr2 s3\ns3 r3\n".into(),
            Decision::MaybeSink("s3".into()),
        ),
    ];
    for (text, doubt) in &cases {
        match read(text, |_| {}) {
            Ok(reading) => assert!(
                doubt.is_doubtful() && reading.decisions.contains(doubt),
                "{text}{:?}",
                reading.notes
            ),
            Err(error) => panic!("{text}{error}"),
        }
    }
}

/// A log that is made as it is read, and whose last line may be broken.
struct Log {
    lines: Box<dyn Iterator<Item = String>>,
    line: io::Cursor<String>,
}

impl Read for Log {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.position() == self.line.get_ref().len() as u64 {
            self.line = io::Cursor::new(self.lines.next().unwrap_or_default());
        }
        self.line.read(buffer)
    }
}

/// The mean of each pair depends on both halves of the log, which lie in different pieces.
#[test]
fn a_long_log_is_averaged_across_its_pieces() {
    const RECORDS: usize = 60_000;
    type Record = fn(usize, usize, i32) -> String;
    let forms: [(&str, Record, &str); 2] = [
        (
            "device,gateway,rssi\n",
            |from, to, rssi| format!("s{from},r{to},{rssi}\n"),
            "s1,r1,loud\n",
        ),
        (
            "# uplinks\n",
            |from, to, rssi| {
                format!(
                    "{{\"device\": \"s{from}\", \
                     \"gateways\": [{{\"id\": \"r{to}\", \"rssi\": {rssi}}}]}}\n"
                )
            },
            "{\"device\": \"s1\n",
        ),
    ];
    let mut options = ReadOptions::default();
    options.at_least = Decimal::new(-90.0);
    for (header, record, broken) in forms {
        let log = |last: &str| {
            let records = (0..RECORDS).map(move |index| {
                let (from, to) = (index % 2, index % 3);
                let halves = if from == to { [-100, -70] } else { [-80, -110] };
                record(from, to, halves[2 * index / RECORDS])
            });
            let lines = [header.to_owned()]
                .into_iter()
                .chain(records)
                .chain([last.to_owned()]);
            Log {
                lines: Box::new(lines),
                line: io::Cursor::default(),
            }
        };
        let network = read_network_from(log(""), &options).unwrap().value;
        assert_eq!(links(&network), "s0:r0 s1:r1");
        let refusal = read_network_from(log(broken), &options).unwrap_err();
        assert_eq!(refusal.place().unwrap().0, RECORDS + 2);
    }
}
