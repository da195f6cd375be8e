//! From bytes to lines, and from a line to its words.

use std::io::{self, BufRead};
use std::iter;

/// The most text in one command. Four expressions of 1000 of the longest numbers take 22 MB.
pub const MAX_BYTES: usize = 24_000_000;

type Lines<'a> = Box<dyn Iterator<Item = io::Result<String>> + 'a>;

/// The lines of UTF-8 text, or of UTF-16 text that starts with its byte-order mark, as they arrive.
/// Bytes that are not text become U+FFFD, which spoils their own command only.
///
/// A line of more than [`MAX_BYTES`] is cut short, but stays over that limit.
pub fn lines<'a>(mut reader: impl BufRead + 'a) -> io::Result<Lines<'a>> {
    let decode: fn([u8; 2]) -> u16 = match reader.fill_buf()? {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => {
            let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
            return Ok(split(reader.bytes(), text));
        }
    };
    let mut bytes = reader.bytes();
    let units = iter::from_fn(move || {
        Some(match (bytes.next()?, bytes.next()) {
            (Ok(first), Some(Ok(second))) => Ok(decode([first, second])),
            (Ok(_), None) => Ok(0xfffd),
            (Err(error), _) | (_, Some(Err(error))) => Err(error),
        })
    });
    Ok(split(units, String::from_utf16_lossy))
}

/// The text between any CR or LF and the next. A comment is not stored, so it may have any length.
fn split<'a, T: From<u8> + PartialEq + 'a>(
    units: impl Iterator<Item = io::Result<T>> + 'a,
    text: fn(&[T]) -> String,
) -> Lines<'a> {
    // A terminal can be read again after its end of file.
    let mut units = units.fuse().peekable();
    Box::new(iter::from_fn(move || {
        units.peek()?;
        let (mut line, mut in_comment) = (Vec::new(), false);
        loop {
            match units.next() {
                Some(Err(error)) => return Some(Err(error)),
                Some(Ok(unit)) if unit != T::from(b'\r') && unit != T::from(b'\n') => {
                    in_comment |= unit == T::from(b'#');
                    if !in_comment && line.len() <= MAX_BYTES {
                        line.push(unit);
                    }
                }
                _ => return Some(Ok(text(&line))),
            }
        }
    }))
}

/// The words of a line, up to any `#`. Byte-order marks and a DOS end-of-file mark count as space.
pub fn words(line: &str) -> impl DoubleEndedIterator<Item = &str> {
    let command = line.split('#').next().unwrap_or_default();
    let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}');
    command.split(is_space).filter(|word| !word.is_empty())
}

/// A word as an error message shows it: quoted, escaped and not too long.
pub fn quote(word: &str) -> String {
    match word.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &word[..end]),
        None => format!("{word:?}"),
    }
}
