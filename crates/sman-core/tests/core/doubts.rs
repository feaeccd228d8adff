//! Files that invite a wrong reading. Each must be read right, refused, or warned of, and the
//! remedy that is offered must lead to the right reading.

use sman_core::{
    Decimal, Decision, Network, ReadOptions, Setting, read_any_matrix, read_measures, read_network,
};

/// The network of all the files here, whose sources are dam and mill.
const NETWORK: &str = "110 / 011";

fn options(set: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    set(&mut options);
    options
}

fn at_least(bound: f64) -> ReadOptions {
    options(|options| options.at_least = Decimal::new(bound))
}

fn at_most(bound: f64) -> ReadOptions {
    options(|options| options.at_most = Decimal::new(bound))
}

/// A list of all six pairs, with one further column.
fn list(title: &str, link: &str, no_link: &str) -> String {
    format!(
        "source,relay,{title}\ndam,north,{link}\ndam,ridge,{link}\ndam,tower,{no_link}\n\
         mill,north,{no_link}\nmill,ridge,{link}\nmill,tower,{link}\n"
    )
}

fn table(link: &str, no_link: &str) -> String {
    format!(",north,ridge,tower\ndam,{link},{link},{no_link}\nmill,{no_link},{link},{link}\n")
}

/// The settings that the refusal or the warnings offer, or `None` if there are neither.
fn remedies(text: &str, options: &ReadOptions) -> Option<Vec<Setting>> {
    match read_network(text.as_bytes(), options) {
        Err(error) => Some(error.settings().to_vec()),
        Ok(reading) => {
            let doubts = reading
                .decisions
                .iter()
                .filter(|decision| decision.is_doubtful());
            let has_doubts = doubts.clone().next().is_some();
            has_doubts.then(|| doubts.flat_map(Decision::settings).collect())
        }
    }
}

fn assert_right(text: &str, options: &ReadOptions) {
    let reading =
        read_network(text.as_bytes(), options).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let expected: Network = NETWORK.parse().unwrap();
    assert_eq!(reading.value.matrix(), expected.matrix(), "{text}");
}

fn assert_clean(text: &str, options: &ReadOptions) {
    assert_right(text, options);
    assert_eq!(remedies(text, options), None, "{text}");
}

/// Each of `steps` is offered in turn, and then the reading is right.
fn assert_settled(text: &str, mut options: ReadOptions, steps: &[Setting]) {
    for step in steps {
        let offered = remedies(text, &options).unwrap_or_default();
        assert!(
            offered.contains(step),
            "{step:?} is not in {offered:?}\n{text}"
        );
        match step.clone() {
            Setting::NoLink(mark) => options.no_link_marks.push(mark),
            Setting::Link(mark) => options.link_marks.push(mark),
            Setting::Ignore(name) => options.ignore.push(name),
            Setting::From(format) => options.from = Some(format),
            Setting::Transpose(is_turned) => options.transpose = Some(is_turned),
            other => panic!("{other:?} is not needed here"),
        }
    }
    assert_right(text, &options);
}

fn no_link(mark: &str) -> Setting {
    Setting::NoLink(mark.to_owned())
}

#[test]
fn a_signal_to_noise_ratio_of_zero_is_a_measure() {
    let log = "device,gateway,rssi,snr\ndam,north,-80,0\ndam,ridge,-80,5\nmill,ridge,-80,0\n\
               mill,tower,-80,3\n";
    for weight in ["rssi", "snr"] {
        let mut options = at_least(if weight == "snr" { -10.0 } else { -100.0 });
        options.weight = Some(weight.to_owned());
        assert_clean(log, &options);
    }
}

#[test]
fn a_measure_that_overrules_the_chosen_one_is_pointed_out() {
    let log = "device,gateway,rssi,value\ndam,north,-80,0\ndam,ridge,-80,1.5\nmill,ridge,-80,2\n\
               mill,tower,-80,1\n";
    let mut options = at_least(-100.0);
    options.weight = Some("rssi".to_owned());
    assert_settled(log, options, &[Setting::Ignore("value".into())]);
}

#[test]
fn numbers_that_stand_for_no_link_are_pointed_out() {
    for sentinel in ["999", "127", "-1"] {
        assert_settled(
            &table("-87", sentinel),
            at_least(-95.0),
            &[no_link(sentinel)],
        );
    }
    assert_settled(&table("0.9", "9999.0"), at_least(0.5), &[no_link("9999")]);
    assert_settled(&table("260", "-1"), at_most(1000.0), &[no_link("-1")]);
    assert_settled(
        &list("distance", "260", "0"),
        at_most(1000.0),
        &[no_link("0")],
    );
}

#[test]
fn measures_that_a_threshold_cannot_judge_are_not_taken_in_silence() {
    assert!(read_network(table("800 m", "2.5 km").as_bytes(), &at_most(1000.0)).is_err());
    assert_clean(&table("800 m", "2500 m"), &at_most(1000.0));
    assert!(remedies(&table("87", "120"), &at_least(-95.0)).is_some());
    assert!(read_network(table("0.9", "3%").as_bytes(), &at_least(1.0)).is_err());
    let heard_once = list("rssi", "-80", "") + "dam,tower,-80\n";
    assert!(remedies(&heard_once, &at_least(-95.0)).is_some());
    assert_eq!(
        remedies(&list("latency", "20 ms", "3 weeks"), &at_most(50.0)),
        Some(vec![])
    );
}

#[test]
fn a_column_may_say_no_link_by_either_of_its_values() {
    let plain = ReadOptions::default;
    assert_settled(&list("lost", "0", "1"), plain(), &[no_link("1")]);
    assert_settled(&list("missing", "no", "yes"), plain(), &[no_link("yes")]);
    assert_settled(&list("fine", "yes", "no"), plain(), &[no_link("no")]);
    for title in ["not_connected", "out of range", "NoLink", "expired"] {
        assert_clean(&list(title, "0", "1"), &plain());
    }
    let stacked = list("0", "1", "0").replace("source,relay", ",");
    assert_settled(&stacked, plain(), &[no_link("0")]);
    let also_by_mark = options(|options| options.no_link_marks.push("yes".into()));
    assert_right(&list("disabled", "no", "yes"), &also_by_mark);
}

#[test]
fn a_column_that_is_left_out_may_still_say_none() {
    let both = [no_link("planned"), Setting::Link("installed".into())];
    assert_settled(
        &list("status", "installed", "planned"),
        ReadOptions::default(),
        &both,
    );
    for (title, link, other) in [
        ("type", "link", "none"),
        ("channel", "11", "none"),
        ("note", "roof", "no line of sight"),
    ] {
        assert_settled(
            &list(title, link, other),
            ReadOptions::default(),
            &[no_link(other)],
        );
    }
    assert!(
        remedies(
            &list("valid_until", "", "2020-01-01"),
            &ReadOptions::default()
        )
        .is_some()
    );
    assert_eq!(
        remedies(&list("notes", "roof", "none"), &ReadOptions::default()),
        None
    );
}

#[test]
fn a_legend_that_turns_the_marks_round_is_heeded() {
    let zero_is_link = [Setting::Link("0".into()), no_link("1")];
    assert_settled(
        "# 0 = link, 1 = no link\n0 0 1\n1 0 0\n",
        ReadOptions::default(),
        &zero_is_link,
    );
    let titled = format!("Blocked paths\n{}", table("0", "1"));
    assert!(remedies(&titled, &ReadOptions::default()).is_some());
    let blank_is_link = [no_link("x"), Setting::Link(String::new())];
    assert_settled(
        &(table("", "x") + "\nx means not in range\n"),
        ReadOptions::default(),
        &blank_is_link,
    );
    assert_clean(
        "# 1 = link, 0 = no link\n1 1 0\n0 1 1\n",
        &ReadOptions::default(),
    );
}

#[test]
fn rows_and_columns_that_are_no_working_nodes_are_pointed_out() {
    let ignoring = |text: String, name: &str| {
        assert_settled(
            &text,
            ReadOptions::default(),
            &[Setting::Ignore(name.to_owned())],
        );
    };
    for name in ["pump (removed)", "Mains powered", "Key", "TBD", "pump?"] {
        ignoring(table("1", "0") + name + ",1,1,1\n", name);
    }
    ignoring(table("x", "") + ",,,\nSpare,x,,\n", "Spare");
    for name in ["east (offline)", "sink"] {
        ignoring(
            format!(",north,ridge,tower,{name}\ndam,1,1,0,1\nmill,0,1,1,0\n"),
            name,
        );
    }
    let with_states = ",north,ridge,tower,Status\ndam,x,x,,ok\nmill,,x,x,ok\npump,x,x,x,offline\n";
    ignoring(with_states.to_owned(), "pump");
    let with_total = "source,relay\ndam,north\ndam,ridge\nmill,ridge\nmill,tower\nTotal,4\n";
    assert!(remedies(with_total, &ReadOptions::default()).is_some());
}

#[test]
fn a_list_of_relays_is_not_one_relay() {
    let as_lists = [Setting::From(sman_core::InputFormat::Adjacency)];
    for text in [
        "source,relay\ndam,\"north, ridge\"\nmill,\"ridge, tower\"\n",
        "source,relay\ndam,\"['north', 'ridge']\"\nmill,\"['ridge', 'tower']\"\n",
        "source,relay\ndam,north;ridge\nmill,ridge;tower\n",
    ] {
        assert_settled(text, ReadOptions::default(), &as_lists);
    }
    for text in [
        "source,relay\ndam,north ridge\nmill,ridge tower\nweir,north tower\n",
        "dam: north, ridge and tower\nmill: tower, ridge\n",
        "north hears dam\nridge hears dam\nridge hears mill\n",
    ] {
        assert!(
            read_network(text.as_bytes(), &ReadOptions::default()).is_err(),
            "{text}"
        );
    }
    let with_commas = "source,relay\ndam,\"Mast, north\"\ndam,\"Mast, ridge\"\n\
                       mill,\"Mast, ridge\"\nmill,\"Mast, tower\"\n";
    assert_clean(with_commas, &ReadOptions::default());
}

#[test]
fn a_state_may_stand_in_parentheses() {
    let text = "dam -> north\ndam -> ridge\ndam -> tower (down)\nmill -> ridge\nmill -> tower\n";
    assert_clean(text, &ReadOptions::default());
    let measured = "dam: north (-80), ridge (-80), tower (-120)\nmill: ridge (-80), tower (-80)\n";
    assert_clean(measured, &at_least(-95.0));
}

#[test]
fn keys_around_a_network_are_no_nodes() {
    for text in [
        r#"{"site": {"dam": {"north": 1, "ridge": 1, "tower": 0},
                     "mill": {"north": 0, "ridge": 1, "tower": 1}}}"#,
        r#"{"site": {"dam": ["north", "ridge"], "mill": ["ridge", "tower"]}}"#,
        r#"{"dam": {"relays": ["north", "ridge"], "battery": 1},
            "mill": {"relays": ["ridge", "tower"]}}"#,
        r#"[{"name": "dam", "gateways": ["north", "ridge"]},
            {"name": "mill", "gateways": ["ridge", "tower"]}]"#,
        r#"{"sensors": [{"name": "dam", "gateways": ["north", "ridge"]},
                        {"name": "mill", "gateways": ["ridge", "tower"]}]}"#,
        r#"{"gateways": [{"name": "north", "sensors": ["dam"]},
            {"name": "ridge", "sensors": ["dam", "mill"]},
                         {"name": "tower", "sensors": ["mill"]}]}"#,
        r#"{"pairs": [{"from": "dam", "to": "north"}, {"from": "dam", "to": "ridge"},
                      {"from": "mill", "to": "ridge"}, {"from": "mill", "to": "tower"}]}"#,
        r#"{"nodes": [{"name": "dam"}, {"name": "mill"}, {"name": "north"}, {"name": "ridge"},
                      {"name": "tower"}],
            "links": [{"source": 0, "target": 2}, {"source": 0, "target": 3},
                      {"source": 1, "target": 3}, {"source": 1, "target": 4}]}"#,
    ] {
        assert_clean(text, &ReadOptions::default());
    }
    let by_relay = "{'north': ['dam'], 'ridge': ['dam', 'mill'], 'tower': ['mill']}";
    for text in [
        format!("gateways = {by_relay}"),
        format!("{{'gateways': {by_relay}}}"),
    ] {
        assert_settled(&text, ReadOptions::default(), &[Setting::Transpose(true)]);
    }
    let by_side = r#"{"sources": ["a", "b"], "relays": ["x", "y"], "edges": [[0, 2], [1, 3]]}"#;
    assert!(read_network(by_side.as_bytes(), &ReadOptions::default()).is_err());
    let with_failures = r#"{"edges": [["a", "x"], ["a", "y"]], "broken_links": [["a", "y"]]}"#;
    assert!(remedies(with_failures, &ReadOptions::default()).is_some());
    let of_unknown_keys = r#"{"connections": [{"id": 0, "a": "dam", "b": "north"}]}"#;
    assert_eq!(
        remedies(of_unknown_keys, &ReadOptions::default()),
        Some(vec![Setting::Columns])
    );
}

#[test]
fn a_measure_keeps_the_spread_of_its_values() {
    let costs = "source,relay,cost\nA,x,-1\nA,x,3\nA,x,1\nB,z,7\n";
    let cells = read_measures(costs.as_bytes(), &ReadOptions::default())
        .unwrap()
        .value
        .cells;
    let spreads: Vec<_> = cells
        .iter()
        .map(|cell| [cell.least, cell.value, cell.greatest])
        .collect();
    assert_eq!(spreads, [[-1.0, 1.0, 3.0], [7.0; 3]]);
}

/// The entries of a matrix, and whether anything about it is doubtful. `None` if it is refused.
fn matrix(text: &str, order: Option<u128>) -> Option<(Vec<u64>, bool)> {
    let reading =
        read_any_matrix(text.as_bytes(), &options(|options| options.order = order)).ok()?;
    let entries = reading
        .value
        .entries
        .iter()
        .map(|entry| entry.to_u64().unwrap());
    Some((
        entries.collect(),
        reading.decisions.iter().any(Decision::is_doubtful),
    ))
}

#[test]
fn code_that_changes_a_matrix_is_refused() {
    for text in [
        "M = [[5, 7], [4, 6]]\nM[0][0] = 3",
        "M = matrix([[5, 7], [4, 6]])\nM = M.inverse()",
        "sage: M = matrix([[5, 7], [4, 6]])\nsage: M = M^-1",
        "let mut m: [[u8; 2]; 2] = [[5, 7], [4, 6]];\nm[0][0] += F::ONE;",
        "M = [5 7; 4 6]; M = M';",
        "M = [5 7; 4 6];\nM(1, 1) = 3;",
        "np.array([[5, 7], [4, 6]]) % 3",
        "M = np.array([[5, 7], [4, 6]]) // 2",
        "{{5, 7}, {4, 6}} // Inverse",
        "M = \\frac{1}{2}\\begin{pmatrix}5&7\\\\4&6\\end{pmatrix}",
        "M = 2\\left(\\begin{matrix}5&7\\\\4&6\\end{matrix}\\right)",
        "const R: [u64; 4] = [1; 4];",
        "const M: [[F; 2]; 3] = [[5, 7], [4, 6]];",
        "const M: [Fp; 2] = [Fp([5, 7]), Fp([4, 6])];",
        "const int M[2][3] = {{5, 7}, {4, 6}};",
    ] {
        assert_eq!(matrix(text, Some(101)), None, "{text}");
    }
    for (after, is_doubtful) in [
        ("M.swap_rows(0, 1)", true),
        ("N = M * M", true),
        ("np.fill_diagonal(M, 3)", true),
        ("M[0][0]++;", true),
        ("M = matrix(F, M)", false),
        ("M = GF(101)(M)", false),
        ("print(M)", false),
        ("Determinant(M);", false),
        ("t = 2  # M = 3", false),
    ] {
        let text = format!("M = [[5, 7], [4, 6]]\n{after}");
        assert_eq!(
            matrix(&text, Some(101)),
            Some((vec![5, 7, 4, 6], is_doubtful)),
            "{text}"
        );
    }
}

#[test]
fn wrappers_that_keep_a_value_are_read() {
    for wrapper in [
        "UINT32_C(#)",
        "(uint32_t)#",
        "{#}",
        "new BigInteger(\"#\")",
        "BigInteger.valueOf(#)",
        "M31::from_u32_unchecked(#)",
        "FE::from(&#)",
        "Fq::from_str(\"#\").expect(\"a number\")",
        "Fq::from_str_radix(\"#\", 16).unwrap()",
        "BigUint::parse_bytes(b\"#\", 10).unwrap()",
        "\"#\".to_string()",
        "\"#\".parse::<Fr>().unwrap()",
    ] {
        let [a, b, c, d] = ["5", "7", "4", "6"].map(|digit| wrapper.replace('#', digit));
        for text in [
            format!("M[2][2] = {{{{{a}, {b}}}, {{{c}, {d}}}}};"),
            format!(
                "lazy_static! {{ static ref M: Vec<Vec<F>> = \
                 vec![vec![{a}, {b}], vec![{c}, {d}]]; }}"
            ),
        ] {
            assert_eq!(
                matrix(&text, Some(101)),
                Some((vec![5, 7, 4, 6], false)),
                "{text}"
            );
        }
    }
    assert_eq!(
        matrix("[[Fp::new_unchecked(5), 7], [4, 6]]", Some(101)),
        None
    );
}

#[test]
fn a_pointer_and_a_comment_are_no_operators() {
    for text in [
        "var M = [][]*big.Int{{big.NewInt(5), big.NewInt(7)}, {big.NewInt(4), big.NewInt(6)}}",
        "const M = [\n  [5, 7], // 1\n  [4, 6] // 2\n];",
    ] {
        assert_eq!(
            matrix(text, Some(101)),
            Some((vec![5, 7, 4, 6], false)),
            "{text}"
        );
    }
}

#[test]
fn a_field_and_its_letter_are_taken_from_the_file() {
    let display = " 1 2 .\n . 5 6\nmodulo 65537\n";
    let reading = read_any_matrix(display.as_bytes(), &ReadOptions::default()).unwrap();
    assert_eq!(reading.value.field.unwrap().order(), 65537.into());
    assert_eq!(matrix(display, None), Some((vec![1, 2, 0, 0, 5, 6], false)));

    let sage = "F.<a> = GF(2^8, modulus=x^8+x^4+x^3+x+1)\nM = matrix(F, [[a^8, 1], [1, a]])";
    assert_eq!(matrix(sage, None), Some((vec![0x1b, 1, 1, 2], false)));
    assert_eq!(
        matrix("[[p-1, 1], [1, 0]]", Some(7)),
        Some((vec![6, 1, 1, 0], false))
    );
    assert_eq!(matrix("[[p-1, 1], [1, 0]]", Some(9)), None);
}

#[test]
fn a_header_of_numbers_is_no_edge() {
    let mut options = sman_core::ReadOptions::default();
    options.transpose = Some(false);
    let read = sman_core::read_network(b",1,2\n1,1,1\n2,1,0\n3,1,1\n21,0,1\n", &options);
    assert_eq!(read.unwrap().value.to_string(), "1 1\n1 0\n1 1\n0 1\n");
}
