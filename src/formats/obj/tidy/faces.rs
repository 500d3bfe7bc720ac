//! The `f` statements: their indices checked, and each corner given the same ones as the rest.

use std::fmt::Write;

use super::{NORMALS, NOUNS, POSITIONS, Run, Tidy};
use crate::formats::{limits, text::quoted};

/// tobj holds an object's faces until it ends, and looks each corner up among all of its others. Small objects keep
/// both within the processor's cache.
const TRIANGLES_PER_OBJECT: usize = 1 << 15;

impl Tidy {
    pub(super) fn add_face(&mut self, corners: &str, line: usize) -> Result<(), String> {
        let start = self.faces.len();
        self.faces.push('f');
        let count = self.copy_plain_corners(corners, line).map_or_else(|| self.rewrite_corners(corners, line), Ok)?;
        self.faces.push('\n');
        if count < 3 {
            self.faces.truncate(start);
            self.note("face", line, || "a face with fewer than three corners is left out".into());
            return Ok(());
        }
        if count > limits::FACE_CORNERS {
            return Err(format!("the face has {count} corners, and the limit is {}", limits::FACE_CORNERS));
        }
        if self.triangles % TRIANGLES_PER_OBJECT + count - 2 >= TRIANGLES_PER_OBJECT {
            self.faces.push_str("o\n");
        }
        self.triangles += count - 2;
        if self.triangles > limits::TRIANGLES {
            return Err(format!("a model can have {} triangles", limits::TRIANGLES));
        }
        match self.runs.last_mut() {
            Some(run) if (Run { faces: 0, ..*run }) == self.current => run.faces += 1,
            _ => self.runs.push(Run { faces: 1, ..self.current }),
        }
        Ok(())
    }

    /// Nearly every face is positive indices between single spaces, which one look at each byte shows. Returns how
    /// many corners it has, if it is such a face.
    fn copy_plain_corners(&mut self, corners: &str, line: usize) -> Option<usize> {
        let (mut count, mut corner, mut kind, mut highest, mut has_gaps) = (0, [0; 3], 0, [0; 3], self.has_gaps);
        for byte in corners.bytes().chain([b' ']) {
            match byte {
                b'0' if corner[kind] == 0 => return None,
                b'0'..=b'9' if corner[kind] < limits::VERTICES => {
                    corner[kind] = corner[kind] * 10 + usize::from(byte - b'0')
                }
                b'/' if kind < NORMALS => kind += 1,
                b' ' if corner[POSITIONS] > 0 && corner[kind] > 0 => {
                    for (list, index) in std::mem::take(&mut corner).into_iter().enumerate() {
                        (highest[list], has_gaps[list]) = (index.max(highest[list]), has_gaps[list] | (index == 0));
                    }
                    (count, kind) = (count + 1, 0);
                }
                _ => return None,
            }
        }
        self.highest
            .iter_mut()
            .zip(highest)
            .filter(|(known, index)| *index > known.0)
            .for_each(|it| *it.0 = (it.1, line));
        self.has_gaps = has_gaps;
        self.faces.extend([" ", corners]);
        Some(count)
    }

    /// Gives each corner all three indices, and returns how many there are.
    fn rewrite_corners(&mut self, corners: &str, line: usize) -> Result<usize, String> {
        let mut count = 0;
        for corner in corners.split_whitespace() {
            let mut fields = corner.as_bytes().split(|byte| *byte == b'/');
            for (kind, separator) in [' ', '/', '/'].into_iter().enumerate() {
                self.faces.push(separator);
                let is_index = self.push_index(kind, fields.next().unwrap_or_default(), line)?;
                if !is_index || (kind == NORMALS && fields.any(|extra| !extra.is_empty())) {
                    return Err(format!("`{}` is not a corner of a face", quoted(corner)));
                }
            }
            count += 1;
        }
        Ok(count)
    }

    /// Has every corner that lacks an index use the stand-in.
    pub(super) fn fill_gaps(&mut self) {
        let mut filled = String::with_capacity(self.faces.len());
        for face in self.faces.lines() {
            filled.push_str(&face[..1]);
            for mut fields in face.split(' ').skip(1).map(|corner| corner.split('/')) {
                for separator in [" ", "/", "/"] {
                    filled.extend([separator, fields.next().filter(|field| !field.is_empty()).unwrap_or("-1")]);
                }
            }
            filled.push('\n');
        }
        self.faces = filled;
    }

    /// Returns whether `field` is an index. A negative one counts back from the end of the list so far.
    fn push_index(&mut self, kind: usize, field: &[u8], line: usize) -> Result<bool, String> {
        let (is_relative, digits) = match field {
            [sign @ (b'-' | b'+'), digits @ ..] => (*sign == b'-', digits),
            _ => (false, field),
        };
        if digits.len() > 15 || !digits.iter().all(u8::is_ascii_digit) {
            return Ok(false);
        }
        let (index, count) = (digits.iter().fold(0, |sum, it| sum * 10 + usize::from(it - b'0')), self.counts[kind]);
        if kind != POSITIONS && (index == 0 || (is_relative && count == 0)) {
            // The stand-in that `finish` adds.
            self.faces.push_str("-1");
        } else if index == 0 {
            return if digits.is_empty() {
                Ok(false)
            } else {
                Err("the face uses vertex 0, but they count from 1".into())
            };
        } else if !is_relative {
            self.highest[kind] = if index > self.highest[kind].0 { (index, line) } else { self.highest[kind] };
            self.faces.extend(digits.iter().map(|digit| char::from(*digit)));
        } else if index <= count {
            let _ = write!(self.faces, "{}", count + 1 - index);
        } else {
            return Err(format!("the face uses {} -{index}, but there are {count} so far", NOUNS[kind]));
        }
        Ok(true)
    }
}
