//! From lines to commands. A command is one line, unless it has numbers pasted from OpenSSL.

use std::io;
use std::iter;

use crate::input::{self, MAX_BYTES};
use crate::{openssl, operands};

/// The most words in one command. A number that is pasted a digit to a word has 4096 at most.
const MAX_WORDS: usize = 10_000;

/// The text of one command, which is kept only while it is within the limits.
#[derive(Default)]
pub struct Command {
    words: Vec<String>,
    word_count: usize,
    byte_count: usize,
    ends_in_colon: bool,
    /// How many lines were added because an operand was missing.
    operand_lines: usize,
}

impl Command {
    pub fn new(line: &str) -> Self {
        let mut command = Self::default();
        command.push(line);
        command
    }

    /// The name and then the operands, or the limit that they pass.
    pub fn words(&self) -> Result<Vec<&str>, String> {
        if self.word_count > MAX_WORDS {
            Err(format!("too many operands: over {MAX_WORDS} words"))
        } else if self.byte_count > MAX_BYTES {
            Err(format!("the command has more than {MAX_BYTES} bytes"))
        } else {
            Ok(self.words.iter().map(String::as_str).collect())
        }
    }

    fn push(&mut self, line: &str) {
        self.word_count = self.word_count.saturating_add(input::words(line).count());
        self.byte_count = self.byte_count.saturating_add(line.len());
        self.ends_in_colon = input::words(line)
            .next_back()
            .is_some_and(|word| word.ends_with(':'));
        if self.word_count <= MAX_WORDS && self.byte_count <= MAX_BYTES {
            self.words.extend(input::words(line).map(String::from));
        }
    }

    /// Whether the next line may hold an operand. That is so after a name alone or a pasted number.
    /// Any other command is answered at once, since its sender may be waiting.
    fn lacks_operand(&self) -> bool {
        let words: Vec<&str> = self.words().unwrap_or_default();
        let [name, rest @ ..] = words.as_slice() else {
            return false;
        };
        let name: &str = &name.to_ascii_lowercase();
        let is_pasted: bool = self.operand_lines > 0
            || rest.iter().all(|word| operands::is_hex_flag(word))
            || rest.iter().any(|word| word.contains(':'));
        // Each such line brings an operand, which bounds how often the words are read again.
        is_pasted
            && self.operand_lines < operands::needed(name)
            && operands::are_too_few(name, rest, self.operand_lines > 0)
    }

    /// Whether `line` holds more of this command. A lone number is taken from later lines only with
    /// OpenSSL's colons, since nothing else shows on which line it ends.
    fn goes_on_in(&self, line: &str) -> bool {
        let name: Option<String> = self.words.first().map(|name| name.to_ascii_lowercase());
        let takes_one: bool = name.is_some_and(|name| operands::needed(&name) == 1);
        has_no_name(line) && (!takes_one || self.ends_in_colon || line.contains(':'))
    }
}

/// The commands in `lines`. A line that starts with a name always starts a new command, so one that
/// is cut short spoils no other.
pub fn all(
    lines: impl Iterator<Item = io::Result<String>>,
) -> impl Iterator<Item = io::Result<Command>> {
    let is_blank = |line: &String| line.len() <= MAX_BYTES && input::words(line).next().is_none();
    let mut lines = lines
        .filter(move |line| !line.as_ref().is_ok_and(is_blank))
        .peekable();
    iter::from_fn(move || {
        let first: io::Result<String> = lines.next()?;
        Some(first.map(|first| Command::new(&first)).map(|mut command| {
            while command.ends_in_colon || command.lacks_operand() {
                let is_more = |line: &io::Result<String>| {
                    line.as_deref().is_ok_and(|line| command.goes_on_in(line))
                };
                let Some(Ok(line)) = lines.next_if(is_more) else {
                    break;
                };
                command.operand_lines += usize::from(!command.ends_in_colon);
                command.push(&line);
            }
            command
        }))
    })
}

/// Whether the line starts with a number or its label, where a command's name would be.
fn has_no_name(line: &str) -> bool {
    input::words(line).next().is_some_and(|word| {
        word.starts_with(|c: char| c.is_ascii_digit())
            // Bytes of hex, but no mistyped name such as `add`.
            || (word.len() == 2 || word.contains(':'))
                && word.chars().all(|c| c.is_ascii_hexdigit() || c == ':')
            || openssl::is_label(word)
    })
}
