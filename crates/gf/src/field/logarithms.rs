//! Small binary fields by tables of logarithms: a product is three look-ups and no branch.

use galois_2p8::field::POLYNOMIALS;
use galois_2p8::{Field as _, GeneralField};

use super::{carryless::Carryless, operations::Operations};

pub(crate) struct Logarithms {
    /// Zero's logarithm is so large that any sum with it lands in the zeros that end `powers`.
    logs: Vec<u32>,
    powers: Vec<u16>,
}

impl Logarithms {
    pub(super) const MAX_DEGREE: u32 = 16;

    pub(super) fn new(modulus: u128, field: &Carryless) -> Self {
        let units = (1 << modulus.ilog2()) - 1;
        // Only the scalar product of `galois_2p8` is used: its powers of two are wrong, and its
        // types cannot be sent between threads.
        let cycle = match POLYNOMIALS
            .iter()
            .find(|known| u128::from(known.to_u16()) == modulus)
        {
            Some(&polynomial) => {
                let bytes = GeneralField::new(polynomial);
                full_cycle(units, |a, b| bytes.mult(a as u8, b as u8).into())
            }
            // The generator is nearly always x, and a shift is many times quicker than a product.
            None => full_cycle(units, |a, b| match b {
                2 => (a << 1).min((a << 1) ^ modulus as u64),
                _ => field.mul(a, b),
            }),
        };
        let mut logs = vec![2 * units as u32; units + 1];
        for (exponent, &power) in cycle.iter().enumerate() {
            logs[usize::from(power)] = exponent as u32;
        }
        let mut powers = cycle.repeat(2);
        powers.resize(4 * units + 1, 0);
        Self { logs, powers }
    }

    /// Below 2^16, and `None` for zero.
    pub(crate) fn logarithm(&self, a: u64) -> Option<u32> {
        (a != 0).then(|| self.logs[a as usize])
    }

    /// The generator to this power.
    pub(crate) fn power(&self, exponent: u32) -> u64 {
        let units = self.logs.len() as u32 - 1;
        self.powers[(exponent % units) as usize].into()
    }

    pub(super) fn inv(&self, a: u64) -> u64 {
        let units = self.logs.len() - 1;
        self.powers[units - self.logs[a as usize] as usize].into()
    }
}

/// The powers of the first generator. It is not x unless the modulus is primitive.
fn full_cycle(units: usize, mul: impl Fn(u64, u64) -> u64) -> Vec<u16> {
    for base in 1..=units as u64 {
        let mut cycle = vec![1];
        let mut power = base;
        while power != 1 {
            cycle.push(power as u16);
            power = mul(power, base);
        }
        if cycle.len() == units {
            return cycle;
        }
    }
    unreachable!("the units of a field are cyclic")
}

impl Operations for Logarithms {
    #[inline]
    fn mul(&self, a: u64, b: u64) -> u64 {
        self.powers[(self.logs[a as usize] + self.logs[b as usize]) as usize].into()
    }
}
