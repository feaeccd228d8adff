//! Buffers to code, and the figures for each kernel.

use anyhow::{Context, Result, ensure};
use rand::{Rng, RngExt};
use sman_core::{
    Amount, Budget, BufferCoder, Demand, DesignOptions, Field, Kernel, Network, Scheme,
    check_demand, design, design_plan,
    gf::{BufferMatrix, SymbolLayout},
    ndarray::Array2,
    trim,
};

use crate::{
    measure::{Unit, best_of, rng, seconds_each},
    minors,
};

pub const SHARD: usize = 64 << 10;

/// Shards start on cache lines, and at different places in a page, for peers and us alike.
const PITCH: usize = SHARD + 5 * 64;

pub struct Shards(Vec<u8>);

impl Shards {
    pub fn random(count: usize) -> Self {
        let mut bytes = vec![0; count * PITCH + 63];
        let mut rng = rng();
        rng.set_stream(bytes.as_ptr() as u64);
        rng.fill_bytes(&mut bytes);
        Self(bytes)
    }

    /// Sets every byte to zero, so that an earlier answer cannot pass for a new one.
    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    pub fn slices(&self) -> Vec<&[u8]> {
        self.0[self.0.as_ptr().align_offset(64)..]
            .chunks_exact(PITCH)
            .map(|shard| &shard[..SHARD])
            .collect()
    }

    pub fn slices_mut(&mut self) -> Vec<&mut [u8]> {
        let start = self.0.as_ptr().align_offset(64);
        self.0[start..]
            .chunks_exact_mut(PITCH)
            .map(|shard| &mut shard[..SHARD])
            .collect()
    }
}

pub fn source_bytes(sources: usize) -> Unit {
    Unit::Rate((sources * SHARD) as f64, "B")
}

/// A matrix over GF(2^8) with no entry 0 or 1.
pub fn dense_matrix(inputs: usize, outputs: usize) -> Array2<u64> {
    let mut rng = rng();
    Array2::from_shape_simple_fn((inputs, outputs), || rng.random_range(2..256))
}

pub fn prepare(kernel: Kernel, matrix: &Array2<u64>) -> Result<BufferMatrix> {
    Ok(BufferMatrix::new(
        kernel,
        &SymbolLayout::new(&Field::binary(8)?)?,
        matrix.view(),
    ))
}

/// Compares every 61st byte with scalar arithmetic.
pub fn check_product(matrix: &Array2<u64>, inputs: &Shards, outputs: &Shards) -> Result<()> {
    let (field, inputs) = (Field::binary(8)?, inputs.slices());
    for (column, output) in matrix.columns().into_iter().zip(outputs.slices()) {
        for at in (0..SHARD).step_by(61) {
            let bytes: Vec<u64> = inputs.iter().map(|input| input[at].into()).collect();
            ensure!(
                field.dot(&column.to_vec(), &bytes) == u64::from(output[at]),
                "a product is wrong"
            );
        }
    }
    Ok(())
}

/// The default design on a trimmed complete network.
pub fn trimmed_scheme(relays: usize, sources: usize) -> Result<Scheme> {
    let (options, budget) = (DesignOptions::default(), Budget::unlimited());
    let network = trim(
        &Network::from_fn(sources, relays, |_, _| true)?,
        &options.requirement,
        &budget,
    )?
    .network;
    Ok(design(&network, &options, &budget)?.0)
}

/// Like a radio survey: 12 sources and 48 relays scattered in a square, each source reaching its
/// 10 nearest relays. The code survives 2 losses and resists 3 taps.
#[cfg_attr(
    not(feature = "isa-l"),
    allow(dead_code, reason = "it races ISA-L only")
)]
pub fn survey_scheme() -> Result<Scheme> {
    let mut rng = rng();
    let mut scatter = |count| -> Vec<[f64; 2]> { (0..count).map(|_| rng.random()).collect() };
    let (sources, relays) = (scatter(12), scatter(48));
    let distance = |source: usize, relay: usize| {
        let ([x, y], [u, v]) = (sources[source], relays[relay]);
        (x - u).hypot(y - v)
    };
    let is_near = |source, relay| {
        let nearer =
            (0..relays.len()).filter(|&any| distance(source, any) < distance(source, relay));
        nearer.count() < 10
    };
    let network = &Network::from_fn(sources.len(), relays.len(), is_near)?;
    let demand = Demand::new(Amount::Exactly(2), Amount::Exactly(3));
    let budget = Budget::unlimited();
    let plan = check_demand(network, &demand, &budget).plan;
    let plan = plan.context("the survey has no plan")?;
    Ok(design_plan(network, &plan, &DesignOptions::default(), &budget)?.0)
}

/// Sources, what the relays send, and room for the sink's answer.
pub struct Coded {
    pub coder: BufferCoder,
    pub sources: Shards,
    pub sent: Shards,
    pub decoded: Shards,
}

impl Coded {
    pub fn new(relays: usize, sources: usize, kernel: Kernel) -> Result<Self> {
        Self::of(&trimmed_scheme(relays, sources)?, kernel)
    }

    pub fn of(scheme: &Scheme, kernel: Kernel) -> Result<Self> {
        let (sources, relays) = scheme.code().matrix().dim();
        Ok(Self {
            coder: BufferCoder::with_kernel(scheme, kernel)?,
            sources: Shards::random(sources),
            sent: Shards::random(relays),
            decoded: Shards::random(sources),
        })
    }

    pub fn time_encoding(&mut self) -> f64 {
        let (sources, mut sent) = (self.sources.slices(), self.sent.slices_mut());
        seconds_each(|| self.coder.encode(&sources, &mut sent))
    }

    /// Decodes what was last encoded, which also checks the encoder.
    pub fn time_clean_decoding(&mut self) -> Result<f64> {
        self.decoded.clear();
        let (mut received, mut decoded): (Vec<_>, _) = (
            self.sent.slices_mut().into_iter().map(Some).collect(),
            self.decoded.slices_mut(),
        );
        let mut clean = true;
        let seconds = seconds_each(|| {
            clean &= self.coder.decode(&mut received, &[], &mut decoded) == Ok(Vec::new())
        });
        ensure!(
            clean && self.decoded.slices() == self.sources.slices(),
            "decoding is wrong"
        );
        Ok(seconds)
    }
}

pub fn each_kernel() -> Result<()> {
    println!(
        "| Kernel | Dense 10 -> 14 | Encode (14,10) | Decode (14,10) | Minor screen, GF(2^8) \
         | Minor screen, 31-bit prime |"
    );
    for kernel in Kernel::available() {
        let (matrix, mut coded) = (dense_matrix(10, 14), Coded::new(14, 10, kernel)?);
        let product = prepare(kernel, &matrix)?;
        let times = best_of(10, || {
            let (sources, mut sent) = (coded.sources.slices(), coded.sent.slices_mut());
            let dense = seconds_each(|| product.apply(&sources, &mut sent));
            check_product(&matrix, &coded.sources, &coded.sent)?;
            Ok([dense, coded.time_encoding(), coded.time_clean_decoding()?])
        })?;
        let rates = times
            .map(|seconds| source_bytes(10).show(seconds))
            .join(" | ");
        println!(
            "| {kernel} | {rates} | {} | {} |",
            minors::screen_rate(kernel, "2^8")?,
            minors::screen_rate(kernel, "2130706433")?
        );
    }
    Ok(())
}
