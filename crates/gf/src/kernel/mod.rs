//! Vector instruction sets, chosen at run time. All of the workspace's `unsafe` is below here.
//!
//! Each instruction set implements [`Simd`] on a token that exists only if the CPU supports it.
//! Each vector loop is a [`Job`], written once over that trait.
//!
//! The largest job is a [`product`] of buffers. It takes a list of [`operation`]s, prepares them
//! for the [`plain`] or the [`split`] loops, and runs those on the memory of [`slots`].

#![allow(unsafe_code)]

mod barrett;
pub(crate) mod factors;
mod karatsuba;
pub(crate) mod multiples;
#[cfg(target_arch = "aarch64")]
mod neon;
pub(crate) mod operation;
mod plain;
mod portable;
pub(crate) mod product;
mod scratch;
mod simd;
mod slots;
pub(crate) mod split;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::{fmt, str::FromStr, sync::OnceLock};

pub(crate) use barrett::Barrett;
pub(crate) use portable::Portable;
pub(crate) use simd::{AES_MODULUS, Job, MAX_WIDTH, Simd, Table};
#[cfg(target_arch = "x86_64")]
pub(crate) use x86::ByteOperations;

/// An instruction set that this CPU supports. All kernels give the same results.
///
/// ```
/// use gf::Kernel;
///
/// assert_eq!(Kernel::available().last(), Some(&Kernel::PORTABLE));
/// "portable".parse::<Kernel>()?.force()?;
/// assert_eq!(Kernel::active(), Kernel::PORTABLE);
/// # Ok::<(), gf::KernelError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(Token);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Token {
    #[cfg(target_arch = "x86_64")]
    Avx512Gfni(x86::Avx512Gfni),
    #[cfg(target_arch = "x86_64")]
    Avx2Gfni(x86::Avx2<true>),
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2<false>),
    #[cfg(target_arch = "aarch64")]
    Neon(neon::Neon),
    Portable,
}

static ACTIVE: OnceLock<Kernel> = OnceLock::new();

impl Kernel {
    /// The kernel in plain Rust, which runs anywhere.
    pub const PORTABLE: Self = Self(Token::Portable);

    /// The kernels that this CPU supports, the fastest first.
    pub fn available() -> Vec<Self> {
        let tokens = [
            #[cfg(target_arch = "x86_64")]
            x86::Avx512Gfni::detect().map(Token::Avx512Gfni),
            #[cfg(target_arch = "x86_64")]
            x86::Avx2::detect().map(Token::Avx2Gfni),
            #[cfg(target_arch = "x86_64")]
            x86::Avx2::detect().map(Token::Avx2),
            #[cfg(target_arch = "aarch64")]
            neon::Neon::detect().map(Token::Neon),
            Some(Token::Portable),
        ];
        tokens.into_iter().flatten().map(Self).collect()
    }

    /// The kernel that this process uses: the one forced, or else the fastest.
    pub fn active() -> Self {
        *ACTIVE.get_or_init(|| Self::available()[0])
    }

    /// Makes this the [active](Self::active) kernel.
    ///
    /// # Errors
    ///
    /// If another has been in use already.
    pub fn force(self) -> Result<(), KernelError> {
        match *ACTIVE.get_or_init(|| self) {
            active if active == self => Ok(()),
            active => Err(KernelError::InUse { active }),
        }
    }

    /// `avx512-gfni`, `avx2-gfni`, `avx2`, `neon` or `portable`; [`FromStr`] reads the same.
    pub fn name(self) -> &'static str {
        struct Name;
        impl Job for Name {
            type Output = &'static str;
            fn run<S: Simd>(self, _: S) -> &'static str {
                S::NAME
            }
        }
        self.run(Name)
    }

    /// The instruction set, if it multiplies bytes faster by logarithms than directly.
    #[cfg(target_arch = "x86_64")]
    pub(crate) fn byte_operations(self) -> Option<impl ByteOperations> {
        match self.0 {
            Token::Avx2(simd) => Some(simd),
            _ => None,
        }
    }

    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Token::Avx512Gfni(simd) => simd.enter(job),
            #[cfg(target_arch = "x86_64")]
            Token::Avx2Gfni(simd) => simd.enter(job),
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(simd) => simd.enter(job),
            #[cfg(target_arch = "aarch64")]
            Token::Neon(simd) => simd.enter(job),
            Token::Portable => Portable.enter(job),
        }
    }
}

impl FromStr for Kernel {
    type Err = KernelError;

    fn from_str(name: &str) -> Result<Self, KernelError> {
        let found = Self::available()
            .into_iter()
            .find(|kernel| kernel.name() == name);
        found.ok_or_else(|| KernelError::Unavailable {
            name: name.to_owned(),
        })
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Why a kernel could not be chosen.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum KernelError {
    /// There is no such kernel, or this CPU lacks its instructions.
    #[error("this CPU has no kernel {name:?}; choose one of {}", available_names())]
    Unavailable {
        /// The name asked for.
        name: String,
    },
    /// Another kernel has been in use.
    #[error("the kernel {active} is in use already; force a kernel before any other work")]
    InUse {
        /// The kernel in use.
        active: Kernel,
    },
}

fn available_names() -> String {
    Kernel::available()
        .into_iter()
        .map(Kernel::name)
        .collect::<Vec<_>>()
        .join(", ")
}
