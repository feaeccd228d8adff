//! What each parser must do on any bytes at all. The fuzz targets in `xtask/fuzz` run these too.

use std::{io::Cursor, sync::LazyLock};

use itertools::Itertools;
use sman_core::{
    Budget, Decimal, DesignOptions, ExportFormat, Method, ReadOptions, Requirement, Scheme,
    ShareResult, audit_share, best_plan, design, design_plan, export,
    files::{self, Mode, Policy},
    gf::matrix::rank,
    merge,
    ndarray::Axis,
    read_matrix, read_network,
};

use crate::{truth, wire};

pub struct Target {
    pub name: &'static str,
    pub run: fn(&[u8]),
    pub seeds: fn() -> Vec<Vec<u8>>,
}

pub const TARGETS: [Target; 8] = [
    Target {
        name: "network",
        run: network,
        seeds: texts,
    },
    Target {
        name: "matrix",
        run: matrix,
        seeds: texts,
    },
    Target {
        name: "truth",
        run: |bytes| _ = truth::is_read(bytes),
        seeds: || {
            (0..truth::FORMS.len() as u8)
                .map(|form| (form..=200).collect())
                .collect()
        },
    },
    Target {
        name: "workbook",
        run: workbook,
        seeds: || SHEETS.map(Vec::from).to_vec(),
    },
    Target {
        name: "scheme",
        run: scheme,
        seeds: || vec![SCHEME.to_json().into_bytes(), striped_scheme_file()],
    },
    Target {
        name: "share",
        run: share,
        seeds: || vec![share_file()],
    },
    Target {
        name: "sink",
        run: sink,
        seeds: || {
            (0..2)
                .flat_map(|mode| (0..9).map(move |edit| vec![mode, edit, 1, 2, edit, 3, 4, 5, 6]))
                .collect()
        },
    },
    Target {
        name: "relay",
        run: relay,
        seeds: || vec![SEALED[0].clone()],
    },
];

const FILES: [&[u8]; 2] = [b"0123456789abcdef", b"fedcba9876543210"];

static SCHEME: LazyLock<Scheme> = LazyLock::new(|| {
    design(
        &"1111 / 1111".parse().unwrap(),
        &DesignOptions::default(),
        &Budget::unlimited(),
    )
    .unwrap()
    .0
});

static SEALED: LazyLock<[Vec<u8>; 2]> = LazyLock::new(|| {
    FILES.map(|file| {
        let mut packet = Vec::new();
        files::seal(b"name", file, &mut packet).unwrap();
        packet
    })
});

static PACKETS: LazyLock<[Vec<Vec<u8>>; 2]> = LazyLock::new(|| {
    [Mode::Sealed, Mode::Raw].map(|mode| {
        let mut packets = vec![Vec::new(); 4];
        files::encode(
            &SCHEME,
            mode,
            FILES.map(|file| ("name", file)).to_vec(),
            &mut packets,
        )
        .unwrap();
        packets
    })
});

fn texts() -> Vec<Vec<u8>> {
    let typed = [
        "Title;;\n;\"a;\";é\nu;x;\nv;yes;1,0\n",
        "M =\n Columns 1 through 2:\n 1 1\n 0 1\n Column 3:\n 1\n 1\n",
        "GF([[1, α^3 + 1], [0, x²]], order=2^4) # modulus: 0x13",
        "[ [ Z(2^4)^3, 0*Z(2), ZmodpZObj( 1, 7 ) ] ] * One(F)",
        "Matrix(GF(2^31 - 1), 1, 2, [1.0e+01, 0x1b]);",
        "%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n1 1 1\n2 1 1\n",
        "source,relay\ns1,r1\ns1,r2\n",
        "s1 r1 {'weight': 1}\nr2 s1 {}\n",
        "s1: r1 r2\ns2 -> r2\nr3\n",
        r#"{"nodes": [{"id": 1, "bipartite": 0}],
            "links": [{"source": 1, "target": "é"}], "sources": 1}"#,
        "{'a': ['b', 'c']}",
        "const M: [[F; 2]; 2] = [[F::new(1u64), -F::ONE], [of_hex(\"0x1b\"), p - 1]]; // GF(101)",
        "F.<a> = GF(3^2)\nmatrix.circulant([1, 2*a + 1, 1/2]).map(F)",
        "| | a |\n|--|--|\n| u | x |\n110 / 011",
    ];
    let formats = [
        ExportFormat::Csv,
        ExportFormat::Json,
        ExportFormat::Latex,
        ExportFormat::Sage,
        ExportFormat::Gap,
    ];
    let exported = formats.map(|format| export(&SCHEME.code().into(), format));
    typed
        .map(String::from)
        .into_iter()
        .chain(exported)
        .chain([SCHEME.to_json()])
        .map(String::into_bytes)
        .chain(truth::files())
        .collect()
}

/// The length picks the options, so that every input is also a file as it stands.
fn options(bytes: &[u8]) -> ReadOptions {
    let mut options = ReadOptions::default();
    match bytes.len() % 12 {
        0 => options.header = Some(true),
        1 => (options.header, options.row_names) = (Some(false), Some(true)),
        2 => (options.transpose, options.radix) = (Some(true), Some(16)),
        3 => options.from = Some(sman_core::InputFormat::Adjacency),
        4 => options.from = Some(sman_core::InputFormat::Edges),
        5 | 6 => options.order = Some(16),
        7 => options.at_least = Decimal::new(0.5),
        8 => (options.sink_node, options.ignore) = (Some("north".into()), vec!["dam".into()]),
        _ => {}
    }
    options
}

/// Whatever is read must come back from its exports as the same network.
fn network(bytes: &[u8]) {
    let Ok(reading) = read_network(bytes, &options(bytes)) else {
        return;
    };
    if reading.value.relays() <= 64 {
        let mut as_written = ReadOptions::default();
        as_written.transpose = Some(false);
        let reread = |format| {
            read_network(
                export(&(&reading.value).into(), format).as_bytes(),
                &as_written,
            )
            .map(|again| again.value.matrix())
        };
        assert_eq!(reread(ExportFormat::Json), Ok(reading.value.matrix()));
        // Some names make a CSV file ambiguous. It may then be refused, but never misread.
        assert!(
            reread(ExportFormat::Csv)
                .ok()
                .is_none_or(|matrix| matrix == reading.value.matrix())
        );
    }
}

const SHEETS: [&str; 2] = [
    "<row r='1'><c r='A1'><v>1</v></c><c r='C1' t='b'><f>A1</f><v>1</v></c></row>",
    "<table:table-row table:number-rows-repeated='2'><table:table-cell office:value-type='float' \
     office:value='1' table:number-columns-repeated='3'/></table:table-row>",
];

/// The input is the XML of a sheet, since a changed archive never passes its checksum.
fn workbook(bytes: &[u8]) {
    let rows = String::from_utf8_lossy(bytes);
    network(&truth::archives::xlsx_with(&rows));
    network(&truth::archives::ods_with(&rows));
}

fn matrix(bytes: &[u8]) {
    if let Ok(reading) = read_matrix(bytes, &options(bytes))
        && let Some(field) = &reading.value.field
    {
        let entries = &reading.value.entries;
        assert!(entries.iter().all(|&entry| field.contains(entry)));
    }
}

/// A scheme that is accepted must survive as many losses as it claims.
fn scheme(bytes: &[u8]) {
    let Ok(scheme) = Scheme::from_json(bytes) else {
        return;
    };
    let (code, used) = (scheme.code(), scheme.layout().used());
    let left = used.len() - scheme.survives();
    for relays in used.into_iter().combinations(left) {
        let columns = code.matrix().select(Axis(1), &relays);
        assert_eq!(rank(code.field(), columns.view()), code.sources());
    }
}

fn striped_scheme_file() -> Vec<u8> {
    let (network, budget) = ("111100 / 001111".parse().unwrap(), Budget::unlimited());
    let plan = best_plan(&network, &budget).unwrap();
    let (scheme, _) = design_plan(&network, &plan, &DesignOptions::default(), &budget).unwrap();
    scheme.to_json().into_bytes()
}

fn share_file() -> Vec<u8> {
    audit_share(
        SCHEME.code(),
        &Requirement::weak(),
        Method::Exhaustive,
        "1/1".parse().unwrap(),
        &Budget::unlimited(),
    )
    .to_json()
    .into_bytes()
}

fn share(bytes: &[u8]) {
    if let Ok(result) = ShareResult::from_json(bytes) {
        assert_eq!(merge(&[result]).unwrap().holds(), Some(true));
    }
}

/// The input is a list of edits to one packet's frames, since random bytes never pass a checksum,
/// and is a further packet as it stands. Whatever the two say, the sink must recover.
fn sink(bytes: &[u8]) {
    let Some((mode, edits)) = bytes.split_first() else {
        return;
    };
    let mut packets = PACKETS[usize::from(mode % 2)].clone();
    packets[0] = wire::forge(&packets[0], |frames| {
        for &[edit, place, a, b] in edits.as_chunks().0.iter().take(12) {
            let place = usize::from(place) % frames.len();
            let frame = &mut frames[place];
            match edit % 9 {
                0 => (frame.kind, frame.version) = (a % 6, 1 + b / 200),
                1 => frame.last ^= true,
                2 => frame.relay = u16::from_le_bytes([a % 8, b / 200]),
                3 => frame.claimed_len = Some(u32::from(a) << (b % 32)),
                4 => frame.index = u32::from(a).wrapping_sub(2),
                5 => frame.id[0] ^= a,
                6 if a == 0 => frame.payload.resize(wire::CHUNK, b),
                6 => frame.payload.resize(usize::from(a) - 1, b),
                7 => {
                    if let Some(byte) = frame.payload.get_mut(usize::from(a)) {
                        *byte ^= b;
                    }
                }
                _ => frames.insert(place, frames[usize::from(a) % frames.len()].clone()),
            }
        }
    });
    packets.push(edits.to_vec());
    let mut outputs = vec![Vec::new(); 2];
    files::decode(
        &SCHEME,
        &mut packets.iter().map(Cursor::new).collect::<Vec<_>>(),
        &mut outputs,
        Policy::Correct,
    )
    .unwrap();
    assert_eq!(outputs, FILES);
}

/// A relay accepts only a packet that is whole frames, exactly as they would be written.
fn relay(bytes: &[u8]) {
    let accepted = files::relay(
        &SCHEME,
        0,
        Mode::Sealed,
        vec![(0, bytes), (1, &SEALED[1][..])],
        Vec::new(),
    )
    .is_ok();
    assert!(!accepted || wire::forge(bytes, |_| {}) == bytes);
}
