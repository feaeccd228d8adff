use gf::{Field, Polynomial, Subfield, matrix, ndarray::Array2};
use rand::RngExt;

use crate::{element, minors, random_matrix, rng, sample_fields};

#[test]
fn elimination_agrees_with_determinants() {
    let mut rng = rng(2);
    for field in sample_fields() {
        for _ in 0..40 {
            let [rows, inner, columns] = [(); 3].map(|()| rng.random_range(1..=5));
            let left = random_matrix(&field, (rows, inner), &mut rng);
            let right = random_matrix(&field, (inner, columns), &mut rng);
            let product = matrix::product(&field, left.view(), right.view());
            for ((i, j), &entry) in product.indexed_iter() {
                assert_eq!(
                    entry,
                    field.dot(&left.row(i).to_vec(), &right.column(j).to_vec())
                );
            }

            let nonzero = |&size: &usize| {
                minors(&field, &product, size)
                    .iter()
                    .any(|&minor| minor != 0)
            };
            let rank = (1..=5).take_while(nonzero).count();
            assert_eq!(
                matrix::rank(&field, product.view()),
                rank,
                "{field}: {product}"
            );

            let null = matrix::null_space(&field, product.view());
            assert_eq!(
                (null.nrows(), matrix::rank(&field, null.view())),
                (columns - rank, columns - rank)
            );
            assert!(
                matrix::product(&field, product.view(), null.t())
                    .iter()
                    .all(|&entry| entry == 0)
            );

            let identity = matrix::inverse(&field, product.view())
                .map(|inverse| matrix::product(&field, inverse.view(), product.view()));
            assert_eq!(
                identity,
                (rank == rows && rank == columns).then(|| Array2::eye(rank))
            );
        }
    }
}

#[test]
fn polynomials_agree_with_their_values() {
    let mut rng = rng(3);
    for field in sample_fields() {
        for _ in 0..30 {
            let mut draw = |most| -> Vec<u64> {
                (0..rng.random_range(0..most))
                    .map(|_| element(&field, &mut rng))
                    .collect()
            };
            let (a, b, roots, points) = (
                Polynomial::new(draw(8)),
                Polynomial::new(draw(5)),
                draw(4),
                draw(9),
            );
            let common = Polynomial::from_roots(&field, roots.iter().copied());
            for (&x, value) in points.iter().zip(a.evaluate_all(&field, &points)) {
                let terms = a
                    .coefficients()
                    .iter()
                    .zip(0..)
                    .map(|(&term, power)| field.mul(term, field.pow(x, power)));
                assert_eq!(value, terms.fold(0, |sum, term| field.add(sum, term)));
                assert_eq!(
                    a.mul(&field, &b).evaluate(&field, x),
                    field.mul(value, b.evaluate(&field, x))
                );
                assert_eq!(common.evaluate(&field, x) == 0, roots.contains(&x));
            }
            if let Some((quotient, remainder)) = a.div_rem(&field, &b) {
                assert!(remainder.degree() < b.degree());
                assert_eq!(quotient.mul(&field, &b).add(&field, &remainder), a);
            }
            let next = a.add(&field, &Polynomial::new(vec![1]));
            assert_eq!(
                a.mul(&field, &common)
                    .gcd(&field, &next.mul(&field, &common)),
                common
            );
        }
    }
}

#[test]
fn a_subfield_embeds_and_gives_coordinates() {
    let mut rng = rng(4);
    let fields = sample_fields();
    for (small, large) in itertools::iproduct!(&fields, &fields) {
        let contained = small.characteristic() == 2
            && large.characteristic() == 2
            && large.degree() % small.degree() == 0;
        let subfield = Subfield::new(small, large);
        assert_eq!(subfield.is_ok(), contained, "{small} in {large}");
        let Ok(subfield) = subfield else { continue };
        assert_eq!(subfield.embed(1), 1);
        for _ in 0..30 {
            let (a, b, x) = (
                element(small, &mut rng),
                element(small, &mut rng),
                element(large, &mut rng),
            );
            assert_eq!(
                subfield.embed(small.mul(a, b)),
                large.mul(subfield.embed(a), subfield.embed(b))
            );
            assert_eq!(subfield.restrict(subfield.embed(a)), Some(a));
            assert_eq!(
                subfield.restrict(x).is_some(),
                large.pow(x, small.order()) == x
            );
            let digits = (0..large.degree() / small.degree()).map(|place| {
                let digit =
                    u128::from(subfield.coordinates(x) >> (place * small.degree())) % small.order();
                large.mul(subfield.embed(digit as u64), 1 << place)
            });
            assert_eq!(
                digits.fold(0, |sum, term| sum ^ term),
                x,
                "{small} in {large}"
            );
        }
    }
}

#[test]
fn a_byte_of_any_byte_field_is_its_own_symbol() {
    let layout = gf::SymbolLayout::new(&Field::with_modulus(0x11b).unwrap()).unwrap();
    assert!((0..256).all(|byte| layout.symbol(byte) == byte));
    for order in [8, 17, 1 << 24] {
        assert!(gf::SymbolLayout::new(&Field::of_order(order).unwrap()).is_err());
    }
}
