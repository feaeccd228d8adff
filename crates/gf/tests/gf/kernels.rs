use fixedbitset::FixedBitSet;
use gf::{
    BufferMatrix, BufferSolver, ByteLanes, Field, Kernel, SymbolLayout, matrix,
    ndarray::{Array2, Axis},
};
use rand::{Rng, RngExt};

use crate::{random_matrix, rng};

const GUARD: u8 = 0xa5;

fn random_bytes(len: usize, rng: &mut impl Rng) -> Vec<u8> {
    (0..len).map(|_| rng.random()).collect()
}

/// The product, computed at `offset` into guarded buffers.
fn apply(
    matrix: &BufferMatrix,
    inputs: &[&[u8]],
    outputs: usize,
    len: usize,
    offset: usize,
) -> Vec<Vec<u8>> {
    let mut buffers = vec![vec![GUARD; offset + len + 64]; outputs];
    let mut slices: Vec<&mut [u8]> = buffers
        .iter_mut()
        .map(|buffer| &mut buffer[offset..][..len])
        .collect();
    matrix.apply(inputs, &mut slices);
    for buffer in &mut buffers {
        let inside: Vec<u8> = buffer.drain(offset..offset + len).collect();
        assert!(
            buffer.iter().all(|&byte| byte == GUARD),
            "wrote outside the output"
        );
        *buffer = inside;
    }
    buffers
}

fn elements(layout: &SymbolLayout, buffers: &[Vec<u8>]) -> Array2<u64> {
    let width = layout.width();
    Array2::from_shape_fn(
        (buffers[0].len() / width, buffers.len()),
        |(symbol, buffer)| {
            let bytes = &buffers[buffer][symbol * width..][..width];
            layout.element(
                bytes
                    .iter()
                    .rev()
                    .fold(0, |word, &byte| word << 8 | u64::from(byte)),
            )
        },
    )
}

#[test]
fn every_kernel_matches_the_portable_one_at_every_length_and_alignment() {
    let mut rng = rng(5);
    for degree in [8, 16] {
        let layout = SymbolLayout::new(&Field::binary(degree).unwrap()).unwrap();
        let coefficients = random_matrix(layout.carrier(), (3, 2), &mut rng);
        let prepare = |kernel| BufferMatrix::new(kernel, &layout, coefficients.view());
        let (portable, all) = (
            prepare(Kernel::PORTABLE),
            Kernel::available()
                .into_iter()
                .map(prepare)
                .collect::<Vec<_>>(),
        );
        let data: Vec<Vec<u8>> = (0..3).map(|_| random_bytes(700, &mut rng)).collect();
        for (len, offset) in itertools::iproduct!((0..=576).step_by(layout.width()), 0..64) {
            let inputs: Vec<&[u8]> = data.iter().map(|buffer| &buffer[offset..][..len]).collect();
            let expected = apply(&portable, &inputs, 2, len, 0);
            for matrix in &all {
                assert_eq!(
                    apply(matrix, &inputs, 2, len, offset * 7 % 64),
                    expected,
                    "{len} bytes at {offset}"
                );
            }
        }
    }
}

#[test]
fn every_kernel_matches_scalar_arithmetic_on_every_shape() {
    let mut rng = rng(6);
    let fields = [
        0x13,
        0x11d,
        0x11b,
        0x1002d,
        0x1100b,
        0x1_0000_8299,
        1 << 64 | 0x1b,
    ];
    for (modulus, outputs) in itertools::iproduct!(fields, 1..=19) {
        let layout = SymbolLayout::new(&Field::with_modulus(modulus).unwrap()).unwrap();
        // With many inputs, some kernels split them and compute the sums in pairs.
        let most_inputs = [12, 12, 60][rng.random_range(0..3)];
        let inputs = rng.random_range(1..=most_inputs);
        let density = [1.0, 1.0, 0.6, 0.2][rng.random_range(0..4)];
        let coefficients = random_matrix(layout.carrier(), (inputs, outputs), &mut rng)
            .mapv(|entry| if rng.random_bool(density) { entry } else { 0 });
        let len = if outputs % 9 == 0 {
            17_000
        } else {
            8 * rng.random_range(1..100)
        };
        let data: Vec<Vec<u8>> = (0..inputs).map(|_| random_bytes(len, &mut rng)).collect();
        let expected = matrix::product(
            layout.carrier(),
            elements(&layout, &data).view(),
            coefficients.view(),
        );
        let unread = |input: usize| coefficients.row(input).iter().all(|&entry| entry == 0);
        let slices: Vec<&[u8]> = (0..inputs)
            .map(|input| if unread(input) { &[][..] } else { &data[input] })
            .collect();
        for kernel in Kernel::available() {
            let matrix = BufferMatrix::new(kernel, &layout, coefficients.view());
            let actual = elements(&layout, &apply(&matrix, &slices, outputs, len, 3));
            assert!(
                actual == expected,
                "{kernel}, modulus {modulus:#x}, {inputs} -> {outputs}"
            );
        }
    }
}

#[test]
fn a_check_sees_one_wrong_bit_anywhere() {
    for (kernel, degree) in itertools::iproduct!(Kernel::available(), [8, 16]) {
        let layout = SymbolLayout::new(&Field::binary(degree).unwrap()).unwrap();
        let copy_and_compare = gf::ndarray::array![[1, 200], [0, 200]];
        let matrix = BufferMatrix::new(kernel, &layout, copy_and_compare.view());
        let data = random_bytes(600, &mut rng(7));
        let mut copy = vec![0; 600];
        assert!(matrix.apply_and_check(&[&data, &data], &mut [&mut copy]));
        assert_eq!(copy, data);
        for place in 0..600 {
            let mut other = data.clone();
            other[place] ^= 1 << (place % 8);
            assert!(
                !matrix.apply_and_check(&[&data, &other], &mut [&mut copy]),
                "{kernel} at {place}"
            );
        }
    }
}

#[test]
fn byte_lanes_match_scalar_arithmetic_on_all_pairs() {
    let (a, b): (Vec<u8>, Vec<u8>) = itertools::iproduct!(0..=255u8, 0..=255u8).unzip();
    for (kernel, modulus) in itertools::iproduct!(Kernel::available(), [0x11b, 0x11d, 0x169]) {
        let field = Field::with_modulus(modulus).unwrap();
        let lanes = ByteLanes::new(kernel, &field).unwrap();
        let (mut sums, mut inverses) = (a.clone(), b[..256].to_vec());
        lanes.add_products(&mut sums, &a, &b);
        lanes.invert(&mut inverses);
        assert!(
            itertools::izip!(&sums, &a, &b)
                .all(|(&sum, &a, &b)| sum == a ^ field.mul(a.into(), b.into()) as u8)
        );
        assert!(
            (0..256).all(|x| u64::from(inverses[x as usize]) == field.inv(x).unwrap_or(0)),
            "{kernel}"
        );
    }
}

#[test]
fn kernels_are_chosen_by_name() {
    println!(
        "kernels on this CPU: {:?}",
        Kernel::available()
            .into_iter()
            .map(Kernel::name)
            .collect::<Vec<_>>()
    );
    for kernel in Kernel::available() {
        assert_eq!(kernel.name().parse(), Ok(kernel));
    }
    assert_eq!(Kernel::active(), Kernel::available()[0]);
    assert!(
        "mmx"
            .parse::<Kernel>()
            .unwrap_err()
            .to_string()
            .contains("portable")
    );
}

/// Any shape and rank, with factors from the whole field, a subfield or the bytes. Neighbouring
/// unknowns may share their zeros, as the stripes of a source do.
#[test]
fn the_solver_finds_a_solution_exactly_when_there_is_one() {
    let mut rng = rng(9);
    for (degree, _) in itertools::iproduct!([8, 16, 32, 64], 0..60) {
        let layout = SymbolLayout::new(&Field::binary(degree).unwrap()).unwrap();
        let field = layout.carrier();
        let size = [14, 14, 14, 45][rng.random_range(0..4)];
        let (unknowns, equations) = (rng.random_range(1..=size), rng.random_range(1..=size + 6));
        let stripes = rng.random_range(1..=4);
        let density = [1.0, 0.6, 0.25][rng.random_range(0..3)];
        // This power is the norm onto a subfield. That of GF(2) makes terms cancel.
        let subfield = [1, 8, degree / 2, degree][rng.random_range(0..4)];
        let norm = (field.order() - 1) / ((1 << subfield) - 1);
        let links =
            Array2::from_shape_simple_fn((unknowns, equations), || rng.random_bool(density));
        let mut coefficients = random_matrix(field, (unknowns, equations), &mut rng);
        for ((row, column), entry) in coefficients.indexed_iter_mut() {
            *entry = u64::from(links[[row / stripes, column]]) * field.pow(*entry, norm);
        }
        let len = 8 * rng.random_range(1..200);
        let data: Vec<Vec<u8>> = (0..unknowns).map(|_| random_bytes(len, &mut rng)).collect();
        let inputs: Vec<&[u8]> = data.iter().map(Vec::as_slice).collect();
        let encoder = BufferMatrix::new(Kernel::PORTABLE, &layout, coefficients.view());
        let mut values = apply(&encoder, &inputs, equations, len, 0);
        if rng.random() {
            values[rng.random_range(0..equations)][rng.random_range(0..len)] ^= 1;
        }
        let wanted = elements(&layout, &values);
        let mut stacked = coefficients.clone();
        stacked.append(Axis(0), wanted.view()).unwrap();
        let is_solvable =
            matrix::rank(field, stacked.view()) == matrix::rank(field, coefficients.view());

        for kernel in Kernel::available() {
            let mut found = vec![vec![GUARD; len]; unknowns];
            let solved = BufferSolver::new(kernel, &layout, coefficients.view()).solve(
                &values.iter().map(Vec::as_slice).collect::<Vec<_>>(),
                &mut found.iter_mut().map(Vec::as_mut_slice).collect::<Vec<_>>(),
            );
            let found = elements(&layout, &found);
            let again = matrix::product(field, found.view(), coefficients.view());
            assert_eq!((solved, again == wanted), (is_solvable, is_solvable));
        }
    }
}

/// Such a matrix has loops of its own on some kernels. Its rows grow sparser, which gives groups of
/// every size, and its last columns are checks.
#[test]
fn a_large_matrix_is_applied_and_undone_as_in_scalar_arithmetic() {
    let mut rng = rng(10);
    for (degree, rows, columns) in [(8, 250, 300), (32, 170, 203)] {
        let layout = SymbolLayout::new(&Field::binary(degree).unwrap()).unwrap();
        let mut coefficients = random_matrix(layout.carrier(), (rows, columns), &mut rng);
        for ((_, column), entry) in coefficients.indexed_iter_mut() {
            *entry *= u64::from(column >= 30 || rng.random_ratio(column as u32 + 1, 60));
        }
        let data: Vec<Vec<u8>> = (0..rows).map(|_| random_bytes(808, &mut rng)).collect();
        let inputs: Vec<&[u8]> = data.iter().map(Vec::as_slice).collect();
        let symbols = elements(&layout, &data);
        let expected = matrix::product(layout.carrier(), symbols.view(), coefficients.view());
        for kernel in Kernel::available() {
            let matrix = BufferMatrix::new(kernel, &layout, coefficients.view());
            let mut values = apply(&matrix, &inputs, columns, 808, 1);
            assert!(elements(&layout, &values) == expected, "{kernel}");

            let solver = BufferSolver::new(kernel, &layout, coefficients.view());
            let solve = |values: &[Vec<u8>]| {
                let mut found = vec![vec![GUARD; 808]; rows];
                let values: Vec<&[u8]> = values.iter().map(Vec::as_slice).collect();
                let mut unknowns: Vec<_> = found.iter_mut().map(Vec::as_mut_slice).collect();
                solver.solve(&values, &mut unknowns).then_some(found)
            };
            assert!(solve(&values).as_ref() == Some(&data), "{kernel}");
            values[columns - 1][700] ^= 1;
            assert!(solve(&values).is_none(), "{kernel}");
        }
    }
}

#[test]
fn the_echelon_form_on_the_kernel_is_the_scalar_one() {
    let mut rng = rng(11);
    for (degree, _) in itertools::iproduct!([8, 16, 32, 64], 0..8) {
        let field = Field::binary(degree).unwrap();
        let [height, rank, width] = [48, 30, 48].map(|least| rng.random_range(least..100));
        let [left, right] = [(height, rank), (rank, width)].map(|shape| {
            let dense = random_matrix(&field, shape, &mut rng);
            dense.mapv(|entry| u64::from(rng.random_bool(0.1)) * entry)
        });
        let product = matrix::product(&field, left.view(), right.view());
        let scalar = gf::elimination::echelon(&field, product.view());
        assert_eq!(matrix::echelon(&field, product.view()), scalar);
        assert_eq!(matrix::rank(&field, product.view()), scalar.pivots.len());
        let null_space = gf::elimination::null_space(&field, product.view());
        assert_eq!(matrix::null_space(&field, product.view()), null_space);
    }
}

#[test]
fn vanishing_values_are_those_of_the_polynomials() {
    let mut rng = rng(12);
    for (name, count) in itertools::iproduct!(["2^7", "2^16", "2^32", "101"], [1, 5, 70]) {
        let field: Field = name.parse().unwrap();
        let points: Vec<u64> = (0..count).map(|index| (index * 37) % 101).collect();
        // Each set of roots differs from the one before in a few places, or in many.
        let mut own = FixedBitSet::with_capacity(points.len());
        let mut roots = Vec::new();
        for _ in 0..30 {
            let share = [0.0, 0.1, 0.5, 0.9][rng.random_range(0..4)];
            for place in (0..points.len()).filter(|_| rng.random_bool(share)) {
                own.toggle(place);
            }
            roots.push(own.clone());
        }
        let mut values = Array2::from_elem((roots.len(), points.len()), 7);
        gf::vanishing_values(&field, &points, &roots, values.view_mut());
        for (row, own) in values.outer_iter().zip(&roots) {
            let polynomial = gf::Polynomial::from_roots(&field, own.ones().map(|at| points[at]));
            assert_eq!(row.to_vec(), polynomial.evaluate_all(&field, &points));
        }
    }
}
