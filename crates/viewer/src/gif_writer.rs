//! Writing frames as a small GIF.

use std::io::{self, Write};

use bevy::prelude::*;
use gif::{DisposalMethod, Encoder, Frame, Repeat};

/// A pixel that stays within this of what is shown, in each colour, is not written again.
const TOLERANCE: u8 = 5;
/// From 1, the most careful choice of a frame's colours, to 30.
const QUANTISER_SPEED: i32 = 8;

pub struct GifWriter<W: Write> {
    encoder: Encoder<W>,
    size: [u16; 2],
    delay: u16,
    /// The true colours of what the frames so far show.
    shown: Vec<[u8; 4]>,
}

impl<W: Write> GifWriter<W> {
    /// Each frame lasts `delay` hundredths of a second.
    pub fn new(output: W, size: UVec2, delay: u16) -> io::Result<Self> {
        let size = [size.x as u16, size.y as u16];
        let mut encoder = Encoder::new(output, size[0], size[1], &[]).map_err(io::Error::other)?;
        encoder.set_repeat(Repeat::Infinite).map_err(io::Error::other)?;
        Ok(Self { encoder, size, delay, shown: Vec::new() })
    }

    /// Writes what has changed, and leaves the rest transparent, which compresses to nothing.
    pub fn push(&mut self, picture: Image) -> io::Result<()> {
        let mut bytes = picture.data.ok_or_else(|| io::Error::other("a frame is empty"))?;
        let pixels = bytes.as_chunks_mut::<4>().0;
        self.shown.resize(pixels.len(), [0; 4]);
        for (pixel, shown) in pixels.iter_mut().zip(&mut self.shown) {
            pixel[3] = u8::MAX;
            if pixel.iter().zip(*shown).all(|(new, old)| new.abs_diff(old) <= TOLERANCE) {
                *pixel = [0; 4];
            } else {
                *shown = *pixel;
            }
        }
        let mut frame =
            Frame::from_rgba_speed(self.size[0], self.size[1], &mut bytes, QUANTISER_SPEED);
        (frame.delay, frame.dispose) = (self.delay, DisposalMethod::Keep);
        self.encoder.write_frame(&frame).map_err(io::Error::other)
    }

    pub fn finish(self) -> io::Result<()> {
        self.encoder.into_inner().map_err(io::Error::other)?.flush()
    }
}
