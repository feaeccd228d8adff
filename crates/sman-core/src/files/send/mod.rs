//! The work of sources and relays.
//!
//! One relay and all of them are the same `transmit`, with other feeds and other outputs. So the
//! packets that [`encode`] writes are those that [`relay`] would.

pub(super) mod error;
mod feed;
mod transmit;

use std::io::{Read, Write};

use itertools::Itertools;

use super::{
    cipher::Sealer,
    frame::{Frame, Kind},
    options::{Mode, Round},
};
use crate::{codes::scheme::Scheme, model::network::MAX_RELAYS};
use error::{SendError, SourceFault};
use feed::{Feed, Form, Unarmored};
use transmit::Transmission;

/// Seals a file for a source of one stripe, under a fresh seed from the operating system. The first
/// 4,096 bytes of `name` come back at the sink.
///
/// The packet holds the seed: it is as secret as the file, and is for the source's relays only.
/// Give them all the same packet, and seal anew for each round.
///
/// ```
/// use sman_core::files::seal;
///
/// let (mut monday, mut tuesday) = (Vec::new(), Vec::new());
/// seal(b"level.txt", &b"falling"[..], &mut monday)?;
/// seal(b"level.txt", &b"falling"[..], &mut tuesday)?;
/// assert!(monday != tuesday && monday.len() == tuesday.len());
/// # Ok::<(), sman_core::files::SendError>(())
/// ```
///
/// # Errors
/// If there is no randomness, reading or writing fails, or the file is past 256 TiB.
pub fn seal(name: &[u8], input: impl Read, output: impl Write) -> Result<(), SendError> {
    seal_striped(1, name, input, output)
}

/// As [`seal`], for a source that has this many [stripes](crate::Layout::stripes).
///
/// A relay sends one sum of its sources' stripes, so more stripes make its packet shorter:
///
/// ```
/// # use sman_core::{Budget, DesignOptions, FixedStripes, design_plan, plan};
/// use sman_core::files::{self, Mode};
///
/// let (network, budget) = ("11111".parse()?, Budget::unlimited());
/// let three_of_five = &plan(&network, &FixedStripes::default(), &budget).plans[2];
/// let (scheme, _) = design_plan(&network, three_of_five, &DesignOptions::default(), &budget)?;
///
/// let (mut sealed, mut packet) = (Vec::new(), Vec::new());
/// files::seal_striped(scheme.layout().stripes()[0], b"", &[0; 30_000][..], &mut sealed)?;
/// files::relay(&scheme, 0, Mode::Sealed, vec![(0, &sealed[..])], &mut packet)?;
/// assert!((10_000..10_200).contains(&packet.len()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`seal`], and if no scheme can have that many stripes.
pub fn seal_striped(
    stripes: usize,
    name: &[u8],
    input: impl Read,
    mut output: impl Write,
) -> Result<(), SendError> {
    if !(1..=MAX_RELAYS).contains(&stripes) {
        return Err(SendError::Stripes { stripes });
    }
    let unwritten = |error| SendError::Write { relay: 0, error };
    let mut feed = Feed::new(0, stripes, input, sealing(stripes, name)?);
    let mut frames = Frame::many(stripes);
    let mut numbers = 0..=u32::MAX;
    for chunk in 0..=u32::MAX {
        let read = feed.read(chunk, &mut frames);
        read.map_err(|fault| fault.of_source(0))?;
        let last = feed.end.is_some();
        for (frame, number) in frames.iter_mut().zip(&mut numbers) {
            frame.close(feed.stamp().header(Kind::Source, number, last));
            output.write_all(frame.bytes()).map_err(unwritten)?;
        }
        if last {
            break;
        }
    }
    output.flush().map_err(unwritten)
}

/// [`Round::relay`], for a round with no label and all its sources.
///
/// Each source seals once, and each relay then needs only the scheme and its own sources' packets:
///
/// ```
/// # use std::io::Cursor;
/// # use sman_core::{Budget, DesignOptions, design};
/// use sman_core::files::{self, Mode, Policy};
///
/// let network = "111 / 111".parse()?;
/// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
/// let (mut dam, mut mill) = (Vec::new(), Vec::new());
/// files::seal(b"dam.txt", &b"high"[..], &mut dam)?;
/// files::seal(b"mill.txt", &b"idle"[..], &mut mill)?;
///
/// let mut arrived = Vec::new();
/// for relay in [0, 2] {
///     let (heard, mut packet) = (vec![(0, &dam[..]), (1, &mill[..])], Vec::new());
///     files::relay(&scheme, relay, Mode::Sealed, heard, &mut packet)?;
///     arrived.push(Cursor::new(packet));
/// }
/// let mut outputs = vec![Vec::new(); 2];
/// let delivery = files::decode(&scheme, &mut arrived, &mut outputs, Policy::Correct)?;
/// assert_eq!(outputs, [b"high", b"idle"]);
/// assert_eq!(delivery.files[1].name, b"mill.txt");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for that.
pub fn relay<R: Read + Send>(
    scheme: &Scheme,
    relay: usize,
    mode: Mode,
    inputs: Vec<(usize, R)>,
    output: impl Write + Send,
) -> Result<(), SendError> {
    Round::default().relay(scheme, relay, mode, inputs, output)
}

/// [`Round::encode`], for a round with no label and all its sources.
///
/// Sealed files may have any lengths. Raw inputs may not, since padding is data that an
/// eavesdropper knows:
///
/// ```
/// # use sman_core::{Budget, DesignOptions, design};
/// use sman_core::files::{Mode, SendError, encode};
///
/// let network = "111 / 111".parse()?;
/// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
/// let send = |mode| {
///     let inputs = vec![("a", &[7; 32][..]), ("b", &[9; 16])];
///     encode(&scheme, mode, inputs, &mut vec![Vec::new(); 3])
/// };
/// assert!(send(Mode::Sealed).is_ok());
/// assert!(matches!(send(Mode::Raw), Err(SendError::Unequal { shorter: 1, longer: 0 })));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for that.
pub fn encode<R: Read + Send, W: Write + Send>(
    scheme: &Scheme,
    mode: Mode,
    inputs: Vec<(impl AsRef<[u8]>, R)>,
    outputs: &mut [W],
) -> Result<(), SendError> {
    Round::default().encode(scheme, mode, inputs, outputs)
}

impl Round {
    /// Writes one relay's packet, given exactly those of its sources that are not absent, each with
    /// its number. They are sealed packets, with armor or without, or in raw mode the bytes
    /// themselves.
    ///
    /// A relay that is left with one source would give it away, and refuses unless it is allowed
    /// to:
    ///
    /// ```
    /// # use sman_core::{Budget, DesignOptions, design};
    /// use sman_core::files::{Mode, Round, SendError};
    ///
    /// let network = "111 / 111".parse()?;
    /// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
    /// let mut round = Round::default();
    /// round.absent = vec![0];
    /// let sent = round.relay(&scheme, 2, Mode::Raw, vec![(1, &[7; 32][..])], Vec::new());
    /// assert!(matches!(sent, Err(SendError::InTheClear { relay: 2, index: 1, .. })));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the relay is not used, the inputs are not those due, or reading or writing fails; and if
    /// the round would give sources away, by padding, by raw stripes or by an absence.
    pub fn relay<R: Read + Send>(
        &self,
        scheme: &Scheme,
        relay: usize,
        mode: Mode,
        inputs: Vec<(usize, R)>,
        output: impl Write + Send,
    ) -> Result<(), SendError> {
        let relays = scheme.network().relays();
        if relay >= relays {
            return Err(SendError::NoSuchRelay { relay, relays });
        }
        if !scheme.layout().is_used(relay) {
            return Err(SendError::Unused { relay });
        }
        self.check(scheme, mode, &[relay])?;
        let heard = self.present_among(scheme.network().sources_of(relay));
        let sources = inputs.iter().map(|&(source, _)| source).collect_vec();
        let given = sources.iter().copied().sorted().collect();
        if heard != given {
            return Err(SendError::Sources { heard, given });
        }

        let transmission = Transmission::new(scheme, self, mode, &sources, vec![relay])?;
        if mode == Mode::Raw {
            let feed = |(source, input)| Feed::new(source, 1, input, Form::Raw);
            return transmission.run(inputs.into_iter().map(feed).collect(), &mut [output]);
        }
        let mut feeds = Vec::new();
        for (source, input) in inputs {
            let packet = Unarmored::open(input);
            let packet = packet.map_err(|error| SourceFault::Read(error).of_source(source))?;
            let stripes = scheme.layout().stripes()[source];
            feeds.push(Feed::new(source, stripes, packet, Form::Packet));
        }
        transmission.run(feeds, &mut [output])
    }

    /// Writes every relay's packet, given a name and an input for each source that is not absent,
    /// in order. Raw mode drops the names. Each relay has an output, but an unused one writes
    /// nothing.
    ///
    /// # Errors
    /// If the inputs or outputs are not as many as that, or reading or writing fails; and if the
    /// round would give sources away, by padding, by raw stripes or by an absence. The outputs may
    /// then hold unfinished packets, which a sink takes for truncated ones.
    pub fn encode<R: Read + Send, W: Write + Send>(
        &self,
        scheme: &Scheme,
        mode: Mode,
        inputs: Vec<(impl AsRef<[u8]>, R)>,
        outputs: &mut [W],
    ) -> Result<(), SendError> {
        let (network, layout) = (scheme.network(), scheme.layout());
        self.check(scheme, mode, &layout.used())?;
        let sources = self.present_among((0..network.sources()).collect());
        if (inputs.len(), outputs.len()) != (sources.len(), network.relays()) {
            return Err(SendError::Count {
                inputs: inputs.len(),
                outputs: outputs.len(),
                sources: sources.len(),
                relays: network.relays(),
            });
        }
        let mut feeds = Vec::new();
        for (&source, (name, input)) in sources.iter().zip(inputs) {
            let stripes = layout.stripes()[source];
            let form = match mode {
                Mode::Sealed => sealing(stripes, name.as_ref())?,
                Mode::Raw => Form::Raw,
            };
            feeds.push(Feed::new(source, stripes, input, form));
        }
        let mut used: Vec<&mut W> = Vec::new();
        for (relay, output) in outputs.iter_mut().enumerate() {
            if layout.is_used(relay) {
                used.push(output);
            }
        }
        let transmission = Transmission::new(scheme, self, mode, &sources, layout.used())?;
        transmission.run(feeds, &mut used)
    }

    fn present_among(&self, mut sources: Vec<usize>) -> Vec<usize> {
        sources.retain(|source| !self.absent.contains(source));
        sources
    }

    /// Whether these relays can send this round in this mode.
    fn check(&self, scheme: &Scheme, mode: Mode, relays: &[usize]) -> Result<(), SendError> {
        let sources = scheme.network().sources();
        if let Some(&index) = self.absent.iter().find(|&&source| source >= sources) {
            return Err(SendError::NoSuchSource { index, sources });
        }
        let stripes = scheme.layout().stripes();
        if mode == Mode::Raw
            && let Some(index) = stripes.iter().position(|&count| count > 1)
        {
            let stripes = stripes[index];
            return Err(SendError::RawStripes { index, stripes });
        }
        if self.absent.is_empty() || self.may_send_in_clear {
            return Ok(());
        }
        for &relay in relays {
            if let Some(index) = self.source_left_in_clear(scheme, relay) {
                return Err(SendError::InTheClear { relay, index });
            }
        }
        Ok(())
    }
}

fn sealing(stripes: usize, name: &[u8]) -> Result<Form, SendError> {
    let sealer = Sealer::new(stripes, name).map_err(SendError::Randomness)?;
    Ok(Form::Plain(Box::new(sealer)))
}
