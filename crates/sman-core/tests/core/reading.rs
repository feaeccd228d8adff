//! Each way of writing one small network or matrix reads as the same one, or is refused in words.

use sman_core::{
    Decision, InputFormat, Names, Network, ReadError, ReadOptions, ndarray::array, read_matrix,
    read_network,
};

const NETWORK: &str = "1101 / 0110 / 1011";

fn network(text: &[u8], options: &ReadOptions) -> Network {
    let shown = String::from_utf8_lossy(text);
    read_network(text, options)
        .unwrap_or_else(|error| panic!("{error}\n{shown}"))
        .value
}

fn assert_network(text: &[u8], options: &ReadOptions) -> Names {
    let read = network(text, options);
    assert_eq!(
        read.matrix(),
        NETWORK.parse::<Network>().unwrap().matrix(),
        "{}",
        String::from_utf8_lossy(text)
    );
    read.names().clone()
}

fn options(set: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    set(&mut options);
    options
}

#[test]
fn networks_without_names() {
    let texts = [
        "1101\n0110\n1011",
        "11 01\n01 10\n10 11\n",
        "1101 / 0110 / 1011",
        "xx.x\n.xx.\nx.xx\n",
        "n = 100\n1 1 0 1\n0 1 1 0\n1 0 1 1\n",
        "[ [ 1, 1, 0, 1\\\n ], [ 0, 1, 1, 0 ], [ 1, 0, 1, 1 ] ]",
        "M = [1 1 ...\n 0 1; 0 1 1 0; 1 0 1 1];",
        r#"{"1": [1,1,0,1], "2": [0,1,1,0], "3": [1,0,1,1]}"#,
        "Links of ours\n1 1 0 1\n0 1 1 0\n1 0 1 1\n",
        "# links\n1 1 0 1  # first\n\n0 1 1 0\n1 0 1 1\n",
        "1 1 0 1;\n0 1 1 0;\n1 0 1 1;\n",
        "1 1 0 1; 0 1 1 0; 1 0 1 1",
        "1, 1, 0, 1,\n0, 1, 1, 0,\n1, 0, 1, 1,\n",
        "\t1\t1\t0\t1\n\t0\t1\t1\t0\n\t1\t0\t1\t1\n",
        "1 1 0 1\t\n0 1 1 0\t\n1 0 1 1\t\n",
        "1 1 0 | 1\n0 1 1 | 0\n1 0 1 | 1\n",
        "x,x,,x\n,x,x,\nx,,x,x\n,,,\n",
        "x x . x\n. x x .\nx . x x\n",
        "1,0;1,0;0,0;1,0\n0,0;1,0;1,0;0,0\n1,0;0,0;1,0;1,0\n",
        "1.0e+00 1.0e+00 0.0e+00 1.0e+00\n0.0 1.0 1.0 0.0\n1.0 0.0 1.0 1.0\n",
        " 1 1 . 1\n . 1 1 .\n 1 . 1 1\n",
        "[[1. 1. 0. 1.]\n [0. 1. 1. 0.]\n [1. 0. 1. 1.]]",
        "Out[3]: \narray([[ True,  True, False,  True],\n [False,  True,  True, False],\n \
         [ True, False,  True,  True]], shape=(3, 4), dtype=bool)",
        "M = np.array([\n  [1, 1, 0, 1],  # first [dam]\n  [0, 1, 1, 0],\n  [1, 0, 1, 1],\n])\n",
        "sage: M\n[1 1|0 1]\n[---+---]\n[0 1|1 0]\n[1 0|1 1]\n",
        "[4, 3, 2] Linear Code over GF(2)\nGenerator matrix:\n[1 1 0 1]\n[0 1 1 0]\n[1 0 1 1]\n",
        "M := Matrix(GF(2), 3, 4, [1,1,0,1, 0,1,1,0,\n 1,0,1,1]);",
        "M = [1 1 0 1; 0, 1, 1, 0\n 1 0 1 1];",
        "Out[1]= {{1, 1, 0, 1}, {0, 1, 1, 0}, {1, 0, 1, 1}}",
        "((1, 1, 0, 1), (0, 1, 1, 0), (1, 0, 1, 1))",
        "[ [ Z(2)^0, Z(2)^0, 0*Z(2), Z(2)^0 ], [ 0*Z(2), Z(2)^0, Z(2)^0, 0*Z(2) ],\n  \
         [ Z(2)^0, 0*Z(2), Z(2)^0, Z(2)^0 ] ]",
        "M =\n\n  3×4 logical array\n\n   1   1   0   1\n   0   1   1   0\n   1   0   1   1\n",
        "M =\n\n Columns 1 through 3:\n\n 1 1 0\n 0 1 1\n 1 0 1\n\n Column 4:\n\n 1\n 0\n 1\n",
        "$M = \\begin{bmatrix} % links\n 1 & 1 & 0 & 1 \\\\[2pt] 0 & 1 & 1 & 0 \\\\ \
         \\hline 1 & 0 & 1 & 1 \\\\\n\\end{bmatrix}$",
        "%%MatrixMarket matrix coordinate pattern general\n3 4 8\n1 1\n1 2\n1 4\n2 2\n2 3\n3 1\n\
         3 3\n3 4\n",
        "%%MatrixMarket matrix array real general\n% note\n3 4\n1\n0\n1\n1\n1\n0\n0\n1\n1\n1.0\n\
         0\n1\n",
        r#"{"links": 8, "matrix": [[1,1,0,1],[0,1,1,0],[true,false,true,true]]}"#,
        r#"{"network": ["1101", "0110", "1011"]}"#,
        r#"{"sources": 3, "relays": 4,
            "links": [[1,1],[1,2],[1,4],[2,2],[2,3],[3,1],[3,3],[3,4]]}"#,
        ",0,1,2,3\n0,1,1,0,1\n1,0,1,1,0\n2,1,0,1,1\n",
        "   0  1  2  3\n0  1  1  0  1\n1  0  1  1  0\n2  1  0  1  1\n",
        "0,1,2,3\n1,1,0,1\n0,1,1,0\n1,0,1,1\n",
        "source,1,2,3,4\n1,1,1,0,1\n2,0,1,1,0\n3,1,0,1,1\n",
        "1 1\n1 2\n1 4\n2 2\n2 3\n3 1\n3 3\n3 4\n",
        "1: 1 1 0 1\n2: 0 1 1 0\n3: 1 0 1 1\n",
        "> m\n3 x 4 sparse Matrix of class \"dgCMatrix\"\n\n[1,] 1 1 . 1\n[2,] . 1 1 .\n\
         [3,] 1 . 1 1\n> ",
        "1: 1 2 4\n2: 2, 3\n3: 1 3 4\n",
    ];
    for text in texts {
        assert_eq!(
            assert_network(text.as_bytes(), &ReadOptions::default()),
            Names::default(),
            "{text}"
        );
    }
}

#[test]
fn networks_with_names() {
    let texts = [
        ",r1,r2,r3,r10\ns1,1,1,0,1\ns2,0,1,1,0\ns3,1,0,1,1\n",
        "Plan (draft),,,,,\n,,,,,\nStation,r1,r2,r3,r10,\ns1,x,X,,yes,\n,,,,,\ns2,,TRUE,✓,,\n\
         s3,1,no,Yes,x,\n,,,,,\n",
        "sep=;\nA title, with a comma\n;;r1;r2;r3;r10\n;s1;x;x;;x\n;s2;;x;x\n;s3;x;;x;x\n",
        "\"\",\"r1\",\"r2\",\"r3\",\"r10\"\n\"s1\",1,1,0,1\n\"s2\",0,1,1,0\n\"s3\",1,0,1,1\n",
        "r1\tr2\tr3\tr10\ns1\t1\t1\t0\t1\ns2\t0\t1\t1\t0\ns3\t1\t0\t1\t1\n",
        "Our network\n   r1 r2 r3 r10\ns1  1  1  0  1\ns2  0  1  1  0\ns3  1  0  1  1\n",
        "|    | r1 | r2 | r3 | r10 |\n|---|---|---|---|---|\n| s1 | x | x | | x |\n\
         | s2 | | x | x | |\n| s3 | x | | x | x |\n",
        "\\begin{tabular}{l|cccc}\n & r1 & r2 & r3 & r10 \\\\ \\hline\n\
         s1 & $1$ & 1 & 0 & 1\\\\\ns2 & 0 & 1 & 1 & 0\\\\\ns3 & 1 & 0 & 1 & 1\n\\end{tabular}",
        "s1 r1\ns1 r2\ns1 r10\ns2 r2\ns2 r3\ns3 r1\ns3 r3\ns3 r10\n",
        "s1 r1 {}\ns1 r2 {}\ns1 r10 {}\nr1 s3 {}\nr2 s2 {'weight': 1, 'a': 2}\nr10 s3 {}\n\
         s2 r3 {}\nr3 s3 {}\n",
        "source,relay,weight\ns1,r1,1\ns1,r2,1\ns1,r3,0\ns1,r10,1\ns2,r2,1\ns2,r3,1\ns3,r1,1\n\
         s3,r3,1\ns3,r10,1\n",
        "relay;source\nr1;s1\nr2;s1\nr10;s1\nr2;s2\nr3;s2\nr1;s3\nr3;s3\nr10;s3\n",
        "s1 -> r1, r2, r10\ns2 -> r2, r3\ns3 -> r1, r3, r10\nr1 -> sink\nr2 -> sink\nr3 -> sink\n\
         r10 -> sink\n",
        "# adjacency\ns1 r1 r2 r10\nr1 s3\nr2 s2\nr10 s3\ns2 r3\nr3 s3\ns3\n",
        "s1: r1, r2, r10\ns2: r2, r3\ns3: r1, r3, r10\n",
        "Plan A\ns1: [r1, r2, r10]\ns2: [r2, r3]\ns3: [r1, r3, r10]\n",
        ",,,r1,r2,r3,r10\n,\n,,s1,1,1,0,1\n,,s2,0,1,1,0\n,,s3,1,0,1,1\n",
        "2026,,,,,\n,r1,r2,,r3,r10\ns1,x,x,,,x\ns2,,x,,x,\ns3,x,,,x,x\n",
        "Links\n,Source node,relay_id,type\n0,s1,r1,wifi\n1,s1,r2,wifi\n2,s1,r10,wifi\n\
         3,s2,r2,wifi\n4,s2,r3,wire\n5,s3,r1,wifi\n6,s3,r3,wifi\n7,s3,r10,wifi\n",
        "Station,Mast\ns1,r1\n,r2\n,r10\ns2,r2\n,r3\ns3,r1\n,r3\n,r10\n",
        "source,relays\ns1,\"r1, r2, r10\"\ns2,r2 r3\ns3,\"r1;r3;r10\"\n",
        "Source,Relay 1,Relay 2,Relay 3\ns1,r1,r2,r10\ns2,r2,r3,-\ns3,r1,r3,r10\n",
        r#"{"relays": ["r1","r2","r3","r10"], "s1": ["r1","r2","r10"], "s2": ["r2","r3"],
            "s3": ["r1","r3","r10"]}"#,
        r#"[{"source": "s1", "relays": ["r1","r2","r10"]}, {"source": "s2", "target": "r2"},
            {"source": "s2", "target": "r3"},
            {"source": "s2", "target": "r1", "value": 0},
            {"source": "s3", "relays": ["r1","r3","r10"]}]"#,
        "Zone,name,r1,r2,r3,r10\nA,s1,x,x,,x\n,s2,,x,x,\nB,s3,x,,x,x\n",
        "# A tibble: 3 × 5\n  name r1 r2 r3 r10\n  <chr> <dbl> <dbl> <dbl> <dbl>\n1 s1 1 1 0 1\n\
         2 s2 0 1 1 0\n3 s3 1 0 1 1\n",
        r#"{"site": {}, "network": {"edges": [["s1","r1"], ["s1","r2"], ["s1","r10"], ["s2","r2"],
            ["s2","r3"], ["s3","r1"], ["s3","r3"], ["s3","r10"]]}}"#,
        r#"{"relays": [{"name": "r1", "hears": ["s1","s3"]}, {"name": "r2", "hears": ["s1","s2"]},
            {"name": "r3", "hears": ["s2","s3"]}, {"name": "r10", "hears": ["s1","s3"]}]}"#,
        "s1,r1,r2,r10\ns2,r2,r3,\ns3,r1,r3,r10\n",
        "[('s1', 'r1'), ('s1', 'r2'), ('s1', 'r10'), ('s2', 'r2'), ('s2', 'r3'), ('s3', 'r1'), \
         ('s3', 'r3'), ('s3', 'r10')]",
        "{'s1': ['r1', 'r2', 'r10'], 's2': ['r2', 'r3'], 's3': ['r1', 'r3', 'r10']}",
        r#"{"sources": ["s1","s2","s3"], "relays": ["r1","r2","r3","r10"],
            "matrix": [[1,1,0,1],[0,1,1,0],[1,0,1,1]]}"#,
        r#"{"nodes": [{"id": "r1", "bipartite": 1}, {"id": "r2", "bipartite": 1},
            {"id": "r3", "bipartite": 1}, {"id": "r10", "bipartite": 1}],
            "links": [{"source": "r1", "target": "s1"}, ["s1","r2"], ["s1","r10"], ["s2","r2"],
            ["s2","r3"], ["s3","r1"], ["s3","r3"], ["s3","r10"]]}"#,
    ];
    let names = |names: &str| names.split(' ').map(String::from).collect();
    for text in texts {
        assert_eq!(
            assert_network(text.as_bytes(), &ReadOptions::default()),
            Names::new(names("s1 s2 s3"), names("r1 r2 r3 r10")),
            "{text}"
        );
    }
}

#[test]
fn names_may_have_spaces_or_look_like_marks() {
    let texts = [
        ("Old dam: N mast, S mast\nmill: S mast, E mast\n", "Old dam"),
        (
            "Source 1 -> Relay 1\nSource 1 -> Relay 2\nSource 2 -> Relay 2\nSource 2 -> Relay 3\n",
            "Source 1",
        ),
        ("Source 1: 1 1 0\nSource 2: 0 1 1\n", "Source 1"),
        ("x,1,1,0\ny,0,1,1\n", "x"),
        (",u,v,w\na,1,1,0\nb,0,1,1\n", "a"),
        ("\"% CO2\",x,x,\nrain,,x,x\n", "% CO2"),
        (
            "Source,Relay 1,Relay 2,Relay 3\ndam,1,1,0\nmill,0,1,1\n",
            "dam",
        ),
        ("Station,Mast A,Mast B,Mast C\ndam,x,x,\nmill,,x,x\n", "dam"),
    ];
    for (text, name) in texts {
        let read = network(text.as_bytes(), &ReadOptions::default());
        assert_eq!(
            (read.matrix(), read.names().source(0).as_str()),
            (array![[1, 1, 0], [0, 1, 1]], name),
            "{text}"
        );
    }
}

#[test]
fn relays_in_a_list_may_be_called_like_marks() {
    let lists = [
        ("source,relay\na,x\nb,y\n", array![[1, 0], [0, 1]]),
        (
            "device,gateway_id\na,x\nb,z\nc,x\n",
            array![[1, 0], [0, 1], [1, 0]],
        ),
    ];
    for (text, expected) in lists {
        let read = network(text.as_bytes(), &ReadOptions::default());
        assert_eq!(
            (read.matrix(), read.names().relay(0)),
            (expected, "x".into())
        );
    }
    for table in ["source,relay\na,y\nb,n\n", "source,relay\na,x\nb,\n"] {
        let read = network(table.as_bytes(), &ReadOptions::default());
        assert_eq!(read.matrix(), array![[1], [0]], "{table}");
    }
}

#[test]
fn the_columns_of_pandas_are_in_doubt_only_if_their_names_say_nothing() {
    let decisions = |[a, b]: [&str; 2], [p, q, r]: [&str; 3]| {
        let text = format!(
            "{{'{p}': {{'{a}': 1, '{b}': 0}}, '{q}': {{'{a}': 1, '{b}': 1}}, \
             '{r}': {{'{a}': 0, '{b}': 1}}}}"
        );
        let reading = read_network(text.as_bytes(), &ReadOptions::default()).unwrap();
        assert_eq!(reading.value.matrix(), array![[1, 1, 0], [0, 1, 1]]);
        reading.decisions
    };
    assert_eq!(decisions(["s1", "s2"], ["r1", "r2", "r3"]), []);
    assert_eq!(decisions(["dam", "mill"], ["gw1", "gw2", "gw3"]), []);
    for keys in [["north", "ridge", "tower"], ["r1", "r2", "r3"]] {
        assert_eq!(decisions(["dam", "mill"], keys), [Decision::KeysAreRelays]);
    }
}

#[test]
fn a_row_with_more_words_than_ticks_is_no_header() {
    let sheet = b"ID,name,p,q,r,Remarks\n1,dam,x,,,checked\n2,mill,x,x,x,checked\n";
    let read = network(sheet, &ReadOptions::default());
    assert_eq!(read.matrix(), array![[1, 0, 0], [1, 1, 1]]);
}

#[test]
fn a_modulus_beside_the_field_is_never_ignored() {
    for stated in [
        "F = galois.GF(2**8, 0x11b)",
        "F = GF(256, 283)",
        "# GF(2^8), poly=0x11b",
        "# GF(2^8) with 0x11B",
        "# GF(256), polynomial x^8+x^4+x^3+x+1",
    ] {
        let read = read_matrix(
            format!("{stated}\n[[1, 2]]").as_bytes(),
            &ReadOptions::default(),
        )
        .unwrap();
        assert_eq!(read.value.field.unwrap().modulus(), Some(0x11b), "{stated}");
    }
}

#[test]
fn any_encoding_and_line_end() {
    for end in ["\n", "\r\n", "\r"] {
        let text = [";Köln;x;y;\"a;b\"", "Süd;x;x;;x", "€;;x;x;", "Q;x;;x;x"].join(end);
        let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
            (mark.to_owned() + &text)
                .encode_utf16()
                .flat_map(bytes)
                .collect::<Vec<u8>>()
        };
        let windows = text
            .chars()
            .map(|c| if c == '€' { 0x80 } else { c as u8 })
            .collect();
        let marked = format!("\u{feff}{text}").into_bytes();
        for bytes in [
            marked,
            utf16("\u{feff}", u16::to_le_bytes),
            utf16("\u{feff}", u16::to_be_bytes),
            utf16("", u16::to_le_bytes),
            windows,
        ] {
            let names = assert_network(&bytes, &ReadOptions::default());
            assert_eq!(
                (names.sources.join(" "), names.relays.join(" ")),
                ("Süd € Q".into(), "Köln x y a;b".into())
            );
        }
    }
}

#[test]
fn sources_and_relays_without_links_are_kept() {
    for text in [
        ",a,b,c\nu,,,\nv,x,x,\n",
        "s1\ns2 r1 r2\nr3\n",
        r#"{"sources": ["u","v"], "relays": ["a","b","c"], "edges": [["v","a"],["v","b"]]}"#,
    ] {
        assert_eq!(
            network(text.as_bytes(), &ReadOptions::default()).matrix(),
            array![[0, 0, 0], [1, 1, 0]],
            "{text}"
        );
    }
}

#[test]
fn matrices_in_every_notation() {
    let stated = [
        "GF([[1, 2, 11], [0, 13, 4]], order=2^4)",
        "GF([[1, α, α^3 + α + 1],\n    [0, α^3 + α^2 + 1,\n α^2]], order=2^4)",
        "z = Z(16)\n 1 z^1 z^7\n . z^13 z^2\n",
        "[ [ Z(2)^0, Z(2^4), Z(2^4)^7 ], [ 0*Z(2), Z(2^4)^13, Z(2^4)^2 ] ]",
        "G = GF(2^4) array. Primitive polynomial = D^4+D+1 (19 decimal)\n\nArray elements = \n\
         \n 1 2 11\n 0 13 4\n",
        "Matrix(GF(16), 2, 3, [1, F.1, F.1^7, 0, F.1^13, F.1^2])",
        r#"{"field": "2^4", "poly": 19, "generator": [[1, 2, "0xb"], [0, 13, 4]]}"#,
    ];
    let bare = [
        "0x1 0x2 0xB\n0x0 0x0d 0b100\n",
        "1.000e+00,2.0,1.1e+01\n0,13.,4\n",
        "[1 a a^3 + a + 1]\n[0 a^3 + a^2 + 1 a^2]",
        "1 x x**3+x+1\n0 x¹³ x²\n",
        "[    1   $.1  $.1^7]\n[    0 $.1^13 $.1^2]",
        ",a,b,c\nu,1,w,w^7\nv,0,w^13,w^2\n",
        "\\begin{pmatrix}1 & \\alpha & \\alpha^{7} \\\\ \
         0 & \\alpha^{3} + \\alpha^{2} + 1 & \\alpha^2\\end{pmatrix}",
    ];
    let cases = stated
        .iter()
        .map(|text| (text, None))
        .chain(stated.iter().chain(&bare).map(|text| (text, Some(16))));
    for (text, order) in cases {
        let read = read_matrix(text.as_bytes(), &options(|options| options.order = order))
            .unwrap_or_else(|error| panic!("{error}\n{text}"))
            .value;
        assert_eq!(
            (read.entries, read.field.unwrap().modulus()),
            (array![[1, 2, 11], [0, 13, 4]], Some(0x13)),
            "{text}"
        );
    }
    for text in [
        "[[Z(7), Z(7)^2, 0*Z(7)]]",
        "[[ZmodpZObj( 3, 7 ), ZmodpZObj( 2, 7 ), ZmodpZObj( 0, 7 )]]",
    ] {
        let read = read_matrix(text.as_bytes(), &ReadOptions::default())
            .unwrap()
            .value;
        assert_eq!(
            (read.entries, read.field.unwrap().order()),
            (array![[3, 2, 0]], 7)
        );
    }
}

#[test]
fn flags_settle_what_is_ambiguous() {
    assert_network(
        b"101\n110\n011\n101\n",
        &options(|options| options.transpose = Some(true)),
    );
    assert_network(
        b"7 8 1 0\n1 1 0 1\n0 1 1 0\n1 0 1 1",
        &options(|options| options.header = Some(true)),
    );
    assert_network(
        b"0 3\n0 4\n0 6\n4 1\n1 5\n3 2\n2 5\n2 6",
        &options(|options| options.from = Some(InputFormat::Edges)),
    );
    let headed = b"Left Right\na p\na q\na s\nb q\nb r\nc p\nc r\nc s\n";
    assert_network(headed, &options(|options| options.header = Some(true)));
    let entries = |text: &str, options| {
        read_matrix(text.as_bytes(), &options)
            .unwrap()
            .value
            .entries
    };
    assert_eq!(
        entries(
            "0,1,2\n5,6,7",
            options(|options| options.header = Some(true))
        ),
        array![[5, 6, 7]]
    );
    assert_eq!(
        entries(
            "0,1,2\n5,6,7",
            options(|options| options.header = Some(false))
        ),
        array![[0, 1, 2], [5, 6, 7]]
    );
    assert_eq!(
        entries("0e 10\nab 01", options(|options| options.radix = Some(16))),
        array![[14, 16], [171, 1]]
    );
}

#[test]
fn refusals_name_the_place_and_the_remedy() {
    let deep = "[".repeat(100_000);
    let networks = [
        ("", "no matrix"),
        (",a,b,c\nu,1,0,1\nv,0,1,0\nTotal,1,1,1\n", "add up"),
        (",a,b,c\n,-,-,-\nu,1,0,1\nv,0,1,1\n", "second header"),
        (
            "Left,Right\ndam,a\ndam,b\nmill,a\nmill,b\n",
            "[Header(true), Header(false)]",
        ),
        (
            "s1,a,wifi\ns1,b,wifi\ns2,a,wifi\ns2,b,wifi\n",
            "add a header",
        ),
        ("source,relay,wet\ns1,a,yes\ns1,b,no\n", "further column"),
        ("     a  b  c\ndam  x  x\nmill    x  x\n", "each blank cell"),
        ("name a b c\ndam  x x\nmill   x x\n", "each blank cell"),
        ("x x   x\nx   x x\n", "each blank cell"),
        ("r1 s1\nr1 s2\nr2 s1\nr2 s3\n", "Transpose(true)"),
        ("1 1 0\n0 1 1\n---\n1 1 1\n1 1 1\n", "second table"),
        ("% CO2,x,x,x\nrain,x,x,x\n", "a comment or a row"),
        ("#1 1 0 0\ns2 1 1 1\n", "a comment or a row"),
        (",a,b\nu,x,x\n,,\nx = link,,\n", "footer"),
        ("relay,dam,mill\nnorth,x,x\nsouth,x,\n", "Transpose(true)"),
        ("3 4\n1101\n0111\n1011\n", "line"),
        ("[[a, a^9], [1, a+1]]", "does not say"),
        ("1 - np.array([[1, 0, 0], [0, 0, 1]])", "expression"),
        ("\\begin{pmatrix}1&1\\\\0&1\\end{pmatrix}^T", "expression"),
        (
            r#"{"k": 1, "n": 3, "edges": [["s1", "r1"], ["s1", "r2"]]}"#,
            "not the numbers",
        ),
        ("Dear all,\nthe plan is attached\n", "From(Adjacency)"),
        ("1 1 0\n1 2 1\n", "line 2, column 3: \"2\" does not say"),
        ("1 1 O 1\n0 1 1 0\n1 0 1 1\n", "line 1, column 5"),
        ("l 1 0 1\n0 1 1 0\n1 0 1 1\n", "line 1, column 1"),
        (
            "1 1 0\n1 1\n0 1 1\n",
            "line 2, column 3: this row has 2 cells",
        ),
        ("1101\n011\n1011\n", "line 2"),
        (
            "Plan,,\n\n,a,b\nu,x,maybe\nv,x,x\n",
            "line 4, column 3: \"maybe\"",
        ),
        (",a,b\nu,1,0,1\nv,1,1\n", "line 2, column 4"),
        ("1,1,0\n1,0\n", "line 2"),
        ("11\n10\n01\n", "Transpose(true)"),
        (
            ",s1,s2\nrelay 1,1,1\nrelay 2,0,1\n",
            "[Transpose(true), Transpose(false)]",
        ),
        (
            "[[1 1 ... 0 1]\n [0 1 ... 1 1]]",
            "line 1, column 7: entries are left out",
        ),
        ("[[1 1 0 1]\n ...\n [0 1 1 1]]", "entries are left out"),
        ("[[1, 1, 0], [0, 1, 1]", "never closed"),
        ("A = [[1, 1]]\nB = [[0, 1]]", "one matrix"),
        ("[1 1; 0 1]'", "expression"),
        ("1 2\n2 3\n3 4\n1 4\n", "From(Pairs)"),
        ("a b\nb c\nc a\n", "both a source and a relay"),
        (
            "%%MatrixMarket matrix coordinate pattern general\n99999999999 99999999999 1\n1 1\n",
            "limit",
        ),
        (
            "%%MatrixMarket matrix array integer general\n2 2\n1\n1\n",
            "ends before",
        ),
        (r#"{"format": "sman-scheme", "version": 9}"#, "newer"),
        ("{\"matrix\": [[1, 1],\n [0, 1]", "line 1, column 12"),
        ("PK\x03\x04\0\0\x08\x01\x02", "CSV"),
        (&deep, "nested too deeply"),
    ];
    assert_refusals(&networks, |text| {
        read_network(text, &ReadOptions::default()).err()
    });
    let matrices = [
        ("0,1,2\n5,6,7\n", "[Header(true), Header(false)]"),
        ("02 03\n10 01\n", "Radix("),
        (
            ",2,3\n0,5,6\n9,7,8\n",
            "line 1, column 1: this cell is empty",
        ),
        ("ab 01 02\ncd 03 04\n", "Radix("),
        ("G = 1 2 3\n    4 5 6\n", "a row follows"),
        ("1.000;2\n4;5\n", "thousands"),
        ("sensor 1 1 1 0\nsensor 2 0 1 1\n", "quote them"),
        ("1 2\n3 1b\n", "Radix(16)"),
        ("1 2 3\n4 a 5\n", "Radix(16)"),
        ("1 -1\n1 1\n", "negative"),
        ("1 2.5\n1 1\n", "not a whole number"),
        ("1 1.2346e+05\n1 1\n", "rounded"),
        ("1 9.007199254740993e+15\n1 1\n", "rounded"),
        (
            "1 256\n1 1\n",
            "line 1, column 3: \"256\" is outside GF(2^8)",
        ),
        ("1,,2\n1,1,1\n", "line 1, column 2: this cell is empty"),
        ("GF([[1, 2]], order=2^4)", "16 elements"),
        ("# modulus 0x101\n1 2", "reducible"),
        ("# modulus 0x11b\n1 a^9", "unknown generator"),
        ("# modulus 0x11b\n[[Z(2^8), Z(2)^0]]", "0x11d"),
    ];
    let options = options(|options| options.order = Some(256));
    assert_refusals(&matrices, |text| read_matrix(text, &options).err());
}

/// Each text must be refused with these words.
fn assert_refusals(cases: &[(&str, &str)], refusal: impl Fn(&[u8]) -> Option<ReadError>) {
    let mut failures = Vec::new();
    for (text, expected) in cases {
        let message = refusal(text.as_bytes()).map(|error| error.to_string());
        if !message
            .as_ref()
            .is_some_and(|words| words.contains(expected))
        {
            failures.push(format!(
                "{text:.200?} gave {message:?}, without {expected:?}"
            ));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
