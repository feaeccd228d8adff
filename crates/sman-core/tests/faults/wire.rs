//! Packets as `docs/formats.md` specifies them, for forging some. It shares no code with the
//! library.

pub const HEADER: usize = 32;
pub const CHUNK: usize = 65536;
pub const MANIFEST: u8 = 2;
pub const SEALED: u8 = 3;
pub const RAW: u8 = 4;

#[derive(Clone)]
pub struct Frame {
    pub version: u8,
    pub kind: u8,
    pub last: bool,
    pub relay: u16,
    /// A length to claim in place of the true one.
    pub claimed_len: Option<u32>,
    pub index: u32,
    pub id: [u8; 8],
    pub payload: Vec<u8>,
}

pub fn parse(mut packet: &[u8]) -> Vec<Frame> {
    let mut frames = Vec::new();
    while let Some((header, rest)) = packet.split_first_chunk::<HEADER>() {
        let word = |at: usize| u32::from_le_bytes(header[at..at + 4].try_into().unwrap());
        let (payload, rest) = rest.split_at(word(12) as usize);
        let (id, payload) = (header[20..28].try_into().unwrap(), payload.to_vec());
        frames.push(Frame {
            version: header[4],
            kind: header[5],
            last: header[6] == 1,
            relay: word(8) as u16,
            claimed_len: None,
            index: word(16),
            id,
            payload,
        });
        packet = rest;
    }
    frames
}

fn write(frame: &Frame) -> Vec<u8> {
    let len = frame.claimed_len.unwrap_or(frame.payload.len() as u32);
    let mut header = b"SMAN".to_vec();
    header.extend([frame.version, frame.kind, frame.last.into(), 0]);
    header.extend(frame.relay.to_le_bytes().repeat(2));
    header.extend(len.to_le_bytes());
    header.extend(frame.index.to_le_bytes());
    header.extend(frame.id);
    let covered = [&header[..], &frame.payload].concat();
    let checksum = crc_fast::checksum(crc_fast::CrcAlgorithm::Crc32Iscsi, &covered) as u32;
    [&header[..], &checksum.to_le_bytes(), &frame.payload].concat()
}

/// A sound packet with its frames changed, and good checksums.
pub fn forge(packet: &[u8], change: impl FnOnce(&mut Vec<Frame>)) -> Vec<u8> {
    let mut frames = parse(packet);
    change(&mut frames);
    frames.iter().flat_map(write).collect()
}

/// The frames that hold data.
pub fn data(frames: &mut [Frame]) -> impl Iterator<Item = &mut Frame> {
    frames.iter_mut().filter(|frame| frame.kind != MANIFEST)
}

/// The same packet, claiming the other mode.
pub fn other_mode(packet: &[u8], sources: usize) -> Vec<u8> {
    forge(packet, |frames| {
        let has_manifest = frames[0].kind == MANIFEST;
        for frame in data(frames) {
            frame.kind = if has_manifest { RAW } else { SEALED };
        }
        if has_manifest {
            frames.remove(0);
        } else {
            let manifest = Frame {
                kind: MANIFEST,
                last: false,
                payload: vec![7; 8 * sources],
                ..frames[0].clone()
            };
            frames.insert(0, manifest);
        }
    })
}

/// The same packet with this many more full chunks of `byte` at its end.
pub fn longer(packet: &[u8], chunks: u32, byte: u8) -> Vec<u8> {
    forge(packet, |frames| {
        let mut last = frames.pop().unwrap();
        last.payload.resize(CHUNK, byte);
        for _ in 0..chunks {
            frames.push(Frame {
                last: false,
                ..last.clone()
            });
            last = Frame {
                index: last.index + 1,
                payload: vec![byte; CHUNK],
                ..last
            };
        }
        frames.push(last);
    })
}
