use gf::{Field, FieldError};

use crate::{element, rng, sample_fields};

fn remainder(mut value: u128, modulus: u128) -> u128 {
    while value != 0 && value.ilog2() >= modulus.ilog2() {
        value ^= modulus << (value.ilog2() - modulus.ilog2());
    }
    value
}

fn naive_mul(field: &Field, a: u64, b: u64) -> u64 {
    let Some(modulus) = field.modulus() else {
        return (u128::from(a) * u128::from(b) % field.order()) as u64;
    };
    let product = (0..64)
        .filter(|bit| b >> bit & 1 == 1)
        .fold(0, |sum, bit| sum ^ u128::from(a) << bit);
    remainder(product, modulus) as u64
}

#[test]
fn arithmetic_follows_the_definition() {
    let mut rng = rng(1);
    let every_degree = (1..=64).map(|degree| Field::binary(degree).unwrap());
    for field in sample_fields().into_iter().chain(every_degree) {
        assert_eq!(field.inv(0), None);
        for _ in 0..300 {
            let [a, b, c, d] = [(); 4].map(|()| element(&field, &mut rng));
            let sum = match field.characteristic() {
                2 => a ^ b,
                _ => ((u128::from(a) + u128::from(b)) % field.order()) as u64,
            };
            assert_eq!(field.add(a, b), sum, "{field}");
            assert_eq!(field.sub(sum, b), a, "{field}");
            assert_eq!(field.mul(a, b), naive_mul(&field, a, b), "{field}");
            assert_eq!(
                field.div(field.mul(a, b), b),
                (b != 0).then_some(a),
                "{field}"
            );
            assert_eq!(field.pow(a, field.order()), a, "{field}");
            let mut crossed = Vec::new();
            field.extend_with_difference(&mut crossed, (a, &[b]), (c, &[d]));
            assert_eq!(crossed, [field.dot(&[a, field.neg(c)], &[b, d])], "{field}");
        }
    }
}

#[test]
fn all_thirty_byte_fields_multiply_correctly() {
    let fields: Vec<Field> = (0x100..0x200)
        .filter_map(|modulus| Field::with_modulus(modulus).ok())
        .collect();
    assert_eq!(fields.len(), 30);
    for field in fields {
        for (a, b) in itertools::iproduct!(0..256, 0..256) {
            assert_eq!(field.mul(a, b), naive_mul(&field, a, b), "{field}");
        }
    }
}

#[test]
fn a_modulus_is_accepted_exactly_if_it_has_no_factor() {
    for modulus in 2..1 << 11 {
        let irreducible =
            (2..1 << (u128::ilog2(modulus) / 2 + 1)).all(|factor| remainder(modulus, factor) != 0);
        assert_eq!(
            Field::with_modulus(modulus).is_ok(),
            irreducible,
            "{modulus:#x}"
        );
    }
    assert_eq!(
        Field::with_modulus(0x101),
        Err(FieldError::Reducible { modulus: 0x101 })
    );
    for modulus in [0, 1, 1 << 65 | 1] {
        assert!(matches!(
            Field::with_modulus(modulus),
            Err(FieldError::Degree { .. })
        ));
    }
}

#[test]
fn composites_are_refused() {
    for n in 0..2000u64 {
        assert_eq!(
            Field::prime(n).is_ok(),
            n > 1 && (2..n).all(|factor| n % factor != 0),
            "{n}"
        );
    }
    // Strong pseudoprimes to the first 4, 8 and 9 prime bases, a square, and the largest word.
    for n in [
        3_215_031_751,
        341_550_071_728_321,
        3_825_123_056_546_413_051,
        4_294_967_291u64.pow(2),
        u64::MAX,
    ] {
        assert_eq!(Field::prime(n), Err(FieldError::Order { order: n.into() }));
    }
}

#[test]
fn default_moduli_are_compatible_as_conway_polynomials_are() {
    for (small, large) in
        itertools::iproduct!(2..=32, 2..=64).filter(|(small, large)| large % small == 0)
    {
        let (small, large) = (Field::binary(small).unwrap(), Field::binary(large).unwrap());
        let norm = large.pow(2, (large.order() - 1) / (small.order() - 1));
        let powers = (0..=small.degree()).filter(|bit| small.modulus().unwrap() >> bit & 1 == 1);
        assert_eq!(
            powers.fold(0, |sum, bit| sum ^ large.pow(norm, bit.into())),
            0,
            "{small} in {large}"
        );
    }
}

#[test]
fn names_are_read() {
    let shown = |name: &str| name.parse::<Field>().map(|field| field.to_string());
    for name in [
        "256",
        "2^8",
        "GF(2^8)",
        "gf(256)",
        "2**8",
        "GF(2^{8})",
        "0x100",
    ] {
        assert_eq!(shown(name).unwrap(), "GF(2^8), modulus 0x11d");
    }
    assert_eq!(shown("2^64-2^32+1").unwrap(), "GF(18446744069414584321)");
    assert_eq!(
        shown("18446744073709551616").unwrap(),
        "GF(2^64), modulus 0x10000000247f43cb7"
    );
    assert_eq!(shown("2").unwrap(), "GF(2)");
    for name in [
        "", "0", "1", "9", "3^2", "2^65", "2^999", "-7", "GF(7", "seven",
    ] {
        assert!(shown(name).is_err(), "{name}");
    }
}
