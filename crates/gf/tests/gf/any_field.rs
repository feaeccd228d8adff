use gf::{
    AnyField, Arithmetic, FieldError, FieldJob, Kernel, Natural, NaturalError, elimination,
    ndarray::{Array2, Axis},
};
use itertools::Itertools;
use rand::{Rng, RngExt};

use crate::rng;

/// Each odd prime power up to 2^16 that is no prime, with its Conway polynomial in base-p digits,
/// from Frank Lübeck's tables.
#[rustfmt::skip]
const CONWAY: [(u64, u128); 78] = [
    (9, 17), (27, 34), (81, 137), (243, 250), (729, 908), (2187, 2206), (6561, 7154),
    (19683, 19759), (59049, 61160), (25, 47), (125, 143), (625, 747), (3125, 3148),
    (15625, 16777), (49, 94), (343, 641), (2401, 2677), (16807, 16818), (121, 200),
    (1331, 1362), (14641, 15721), (169, 327), (2197, 2234), (28561, 29226), (289, 564),
    (4913, 4944), (361, 705), (6859, 6952), (529, 1017), (12167, 12231), (841, 1539),
    (24389, 24474), (961, 1863), (29791, 29850), (1369, 2592), (50653, 50910),
    (1681, 3245), (1849, 3658), (2209, 4329), (2809, 5408), (3481, 6905), (3721, 7383),
    (4489, 8712), (5041, 9947), (5329, 10444), (6241, 12406), (6889, 13697),
    (7921, 15222), (9409, 18726), (10201, 20000), (10609, 21120), (11449, 22472),
    (11881, 23659), (12769, 24185), (16129, 32134), (17161, 33800), (18769, 36719),
    (19321, 38505), (22201, 43808), (22801, 45306), (24649, 48518), (26569, 52488),
    (27889, 55616), (29929, 59168), (32041, 62831), (32761, 64800), (36481, 72790),
    (37249, 74310), (38809, 76635), (39601, 78011), (44521, 88200), (49729, 99015),
    (51529, 101471), (52441, 104659), (54289, 108348), (57121, 113771), (58081, 115446),
    (63001, 123749),
];

fn field(name: &str) -> AnyField {
    name.parse().unwrap()
}

/// Both sizes of prime at both of their ends, and extensions whose x does and does not generate.
fn new_fields() -> Vec<AnyField> {
    let names = [
        "2^64+13",
        "bn254",
        "2^256-189",
        "2^256+297",
        "2^521-1",
        "2^768-825",
        "9",
        "125",
        "3^10",
        "251^2",
    ];
    let mut fields = names.map(field).to_vec();
    fields.push(AnyField::with_modulus(3, 10).unwrap());
    fields
}

/// A random element; one in four is among the largest or smallest.
fn element(field: &AnyField, rng: &mut impl Rng) -> Natural {
    let small = Natural::from(rng.random_range(0..3u64));
    match rng.random_range(0..8) {
        0 => return small,
        1 => return field.order().checked_sub(&small.max(1.into())).unwrap(),
        _ => {}
    }
    loop {
        let bits = (0..field.order().bits()).map(|_| rng.random_range('0'..='1'));
        let number = Natural::from_str_radix(&bits.collect::<String>(), 2).unwrap();
        if field.contains(&number) {
            return number;
        }
    }
}

fn digits(number: u128, p: u128, count: u32) -> Vec<u128> {
    (0..count).map(|place| number / p.pow(place) % p).collect()
}

/// Digit by digit in an extension, and else by one comparison.
fn naive_add(field: &AnyField, a: &Natural, b: &Natural) -> Natural {
    if field.degree() == 1 {
        let room = field.order().checked_sub(b).unwrap();
        return a.checked_sub(&room).or_else(|| a.checked_add(b)).unwrap();
    }
    let p = field.characteristic().to_u128().unwrap();
    let [a, b] = [a, b].map(|number| digits(number.to_u128().unwrap(), p, field.degree()));
    let sum = a.iter().zip(b).rev();
    Natural::from_u128(sum.fold(0, |number, (a, b)| number * p + (a + b) % p))
}

/// Doubling and adding over a prime, and else long multiplication and long division.
fn naive_mul(field: &AnyField, a: &Natural, b: &Natural) -> Natural {
    let Some(modulus) = field.modulus() else {
        let mut product = Natural::ZERO;
        let bytes = b.to_le_bytes();
        for bit in (0..b.bits() as usize).rev() {
            product = naive_add(field, &product, &product);
            if bytes[bit / 8] >> (bit % 8) & 1 == 1 {
                product = naive_add(field, &product, a);
            }
        }
        return product;
    };
    let (p, m) = (field.characteristic().to_u128().unwrap(), field.degree());
    let [a, b] = [a, b].map(|number| digits(number.to_u128().unwrap(), p, m));
    let (modulus, m) = (digits(modulus, p, m), m as usize);
    let mut product = vec![0; 2 * m];
    for (i, j) in (0..m).cartesian_product(0..m) {
        product[i + j] += a[i] * b[j];
    }
    for top in (m..2 * m).rev() {
        for (place, coefficient) in modulus.iter().enumerate() {
            product[top - m + place] += product[top] % p * (p - coefficient);
        }
    }
    let low = product[..m].iter().rev();
    Natural::from_u128(low.fold(0, |number, digit| number * p + digit % p))
}

#[test]
fn arithmetic_follows_the_definition() {
    let mut rng = rng(20);
    for field in new_fields() {
        assert_eq!(field.inv(&Natural::ZERO), None);
        for _ in 0..100 {
            let [a, b] = [(); 2].map(|()| element(&field, &mut rng));
            assert_eq!(field.add(&a, &b), naive_add(&field, &a, &b), "{field}");
            assert_eq!(field.mul(&a, &b), naive_mul(&field, &a, &b), "{field}");
            assert_eq!(naive_add(&field, &field.sub(&a, &b), &b), a, "{field}");
            if !a.is_zero() {
                assert_eq!(naive_mul(&field, &a, &field.inv(&a).unwrap()), 1.into());
            }
        }
    }
}

/// a * b - c * d, in the field's own arithmetic.
struct Cross([Natural; 4]);

impl FieldJob for Cross {
    type Output = Natural;

    fn run<F: Arithmetic>(self, field: &F) -> Natural {
        let [a, b, c, d] = self.0.map(|number| field.element(&number).unwrap());
        field.number(field.cross(a, b, c, d))
    }
}

#[test]
fn a_fused_step_is_a_difference_of_products() {
    let mut rng = rng(23);
    for field in new_fields().iter().cycle().take(5000) {
        let [a, b, c, d] = [(); 4].map(|()| element(field, &mut rng));
        let expected = field.sub(&field.mul(&a, &b), &field.mul(&c, &d));
        assert_eq!(field.run(Cross([a, b, c, d])), expected, "{field}");
    }
}

#[test]
fn the_default_modulus_is_conways() {
    for (order, conway) in CONWAY {
        let field = AnyField::of_order(&order.into()).unwrap();
        assert_eq!(field.modulus(), Some(conway), "{order}");
    }
}

#[test]
fn a_modulus_must_be_monic_and_irreducible() {
    // Gauss's formula gives (3^4 - 3^2) / 4 of degree 4.
    let accepted = (81..243).filter(|&modulus| AnyField::with_modulus(3, modulus).is_ok());
    assert_eq!(accepted.count(), 18);
    for (p, modulus) in [
        (3, 0),
        (3, 1),
        (9, 100),
        (0, 7),
        (3, u128::MAX),
        (257, 66052),
    ] {
        assert!(AnyField::with_modulus(p, modulus).is_err(), "{p} {modulus}");
    }
}

#[test]
fn names_and_orders_are_read() {
    let bits = AnyField::names().map(|name| field(name).order().bits());
    assert!(bits.eq([31, 31, 31, 64, 252, 254, 255, 253, 255, 255]));
    assert_eq!(field("BLS12_381"), field("bls12-381"));
    assert_eq!(field("BabyBear"), field("2013265921"));
    assert_eq!(field("koalabear"), field("GF(2130706433)"));
    assert_eq!(field("256").word(), Some(&"256".parse().unwrap()));
    assert_eq!(field("3^3").to_string(), "GF(3^3), modulus x^3 + 2x + 1");
    // The last two are a square of a prime, and a strong pseudoprime to the first 13 primes.
    for composite in [
        "0",
        "1",
        "6",
        "225",
        "3^11",
        "2^65",
        "2^255-21",
        "(2^127-1)^2",
        "3317044064679887385961981",
    ] {
        let error = composite.parse::<AnyField>().unwrap_err();
        assert!(matches!(error, FieldError::AnyOrder { .. }), "{composite}");
    }
    let error = "2^768+183".parse::<AnyField>().unwrap_err();
    assert!(matches!(error, FieldError::TooLarge { .. }));
}

#[test]
fn expressions_follow_the_usual_precedence() {
    for (text, value) in [
        ("2 + 3*4^2", 50),
        ("2^3^2", 512),
        ("2**3 * 2", 16),
        ("1 - 5 + 0x10", 12),
        ("(1 << 5) - 1", 31),
        ("1 << 5 - 1", 16),
        ("2^768 - 2^768 + 0b11", 3),
    ] {
        assert_eq!(Natural::evaluate(text), Ok(value.into()), "{text}");
    }
    for text in [
        "",
        "2^",
        "(2",
        "2)",
        "2 3",
        "-1",
        "1.5",
        "é",
        &"(".repeat(100_000),
    ] {
        assert_eq!(Natural::evaluate(text), Err(NaturalError::Syntax));
    }
    for text in ["2^768", "9^9^9", "1 << 5000", &"9".repeat(300)] {
        assert_eq!(
            Natural::evaluate(text),
            Err(NaturalError::TooLarge),
            "{text}"
        );
    }
    assert_eq!(Natural::evaluate("1 - 2"), Err(NaturalError::Negative));
}

#[test]
fn numbers_are_written_as_they_are_read() {
    let (mut rng, field) = (rng(21), field("2^768-825"));
    let round = Natural::evaluate("10^27").unwrap();
    assert_eq!(round.to_string(), format!("1{}", "0".repeat(27)));
    for _ in 0..200 {
        let number = element(&field, &mut rng);
        assert_eq!(number.to_string().parse().as_ref(), Ok(&number));
        assert_eq!(format!("{number:#x}").parse(), Ok(number));
    }
}

/// Compares the screen with the rank of each square submatrix, after making one singular.
struct ScreenAgainstRanks(Array2<Natural>, usize);

impl FieldJob for ScreenAgainstRanks {
    type Output = bool;

    fn run<F: Arithmetic>(self, field: &F) -> bool {
        let Self(numbers, planted) = self;
        let mut matrix = numbers.map(|number| field.element(number).unwrap());
        for column in 0..planted {
            let above = (0..planted - 1).map(|row| matrix[[row, column]]);
            matrix[[planted - 1, column]] = above.fold(F::ZERO, |sum, a| field.sub(sum, a));
        }
        let is_singular = |size| {
            let rows = (0..4).combinations(size);
            let mut places = rows.cartesian_product((0..5).combinations(size));
            places.any(|(rows, columns)| {
                let block = matrix.select(Axis(0), &rows).select(Axis(1), &columns);
                elimination::rank(field, block.view()) < size
            })
        };
        let expected = (1..=4).any(is_singular);
        let batch = matrix.view().insert_axis(Axis(0));
        let flagged = field.screen(Kernel::active()).singular(batch);
        assert_eq!(!flagged.is_empty(), expected);
        expected
    }
}

#[test]
fn the_screen_agrees_with_elimination() {
    let (mut rng, mut clean) = (rng(22), 0);
    for (field, round) in new_fields().into_iter().cartesian_product(0..15) {
        // Cubes of sums are seldom zero or equal, so only the planted minor is likely to vanish.
        let matrix = Array2::from_shape_simple_fn((4, 5), || {
            let offset = Natural::from(rng.random_range(0..9u64));
            let terms = (0..4).map(|_| element(&field, &mut rng));
            field.pow(&terms.fold(offset, |sum, term| field.add(&sum, &term)), 3)
        });
        let is_singular = field.run(ScreenAgainstRanks(matrix, round % 5));
        assert!(is_singular || round % 5 == 0);
        clean += usize::from(!is_singular);
    }
    assert!(clean > 15);
}

#[test]
fn a_small_vector_is_found_again_from_a_multiple_that_holds_a_one() {
    let mut rng = rng(9);
    for name in ["babybear", "goldilocks", "bn254", "2^521-1"] {
        let field: AnyField = name.parse().unwrap();
        let residue = |integer: i64| match Natural::from(integer.unsigned_abs()) {
            size if integer < 0 => field.neg(&size),
            size => size,
        };
        for _ in 0..20 {
            // The first two have no common factor, so no smaller multiple is whole.
            let first = rng.random_range(1..500);
            let integers = [first, -first - 1, 0, rng.random_range(-999..999)];
            let scale = field.inv(&residue(integers[1])).unwrap();
            let scaled = integers.map(|integer| field.mul(&residue(integer), &scale));
            assert_eq!(field.small_multiple(&scaled).unwrap(), integers);
        }
        assert_eq!(field.small_multiple(&[1.into(), 10_001.into()]), None);
    }
    for name in ["257", "2^32", "3^10"] {
        let field: AnyField = name.parse().unwrap();
        assert_eq!(field.small_multiple(&[1.into()]), None);
    }
}
