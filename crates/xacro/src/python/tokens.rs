//! The words of an expression.

use super::value::Value;
use crate::fault::{Fault, Outcome, fault};

const MAX_LENGTH: usize = 10_000;
const SIGNS: &str = "** // == != <= >= < > + - * / % ( ) [ ] { } , : . = & |";

pub(super) enum Token<'a> {
    Literal(Value),
    Name(&'a str),
    Sign(&'a str),
}

pub(super) fn unreadable(what: &str) -> Box<Fault> {
    let help =
        "check its brackets and quotes; it may hold arithmetic, comparisons, texts and lists";
    fault(format!("the expression cannot be read at {what}"), help)
}

pub(super) fn tokens(text: &str) -> Outcome<Vec<Token<'_>>> {
    if text.len() > MAX_LENGTH {
        let message = format!("an expression has more than {MAX_LENGTH} characters");
        return Err(fault(message, "split it into properties"));
    }
    let (mut all, mut rest) = (Vec::new(), text.trim());
    while let Some(first) = rest.chars().next() {
        let is_digit = |letter: char| letter.is_ascii_digit();
        let (token, length) = if rest.strip_prefix('.').unwrap_or(rest).starts_with(is_digit) {
            number(rest)?
        } else if first.is_alphabetic() || first == '_' {
            let end = rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_');
            let name = &rest[..end.unwrap_or(rest.len())];
            (Token::Name(name), name.len())
        } else if matches!(first, '\'' | '"') {
            quoted(rest, first)?
        } else {
            let sign = SIGNS.split(' ').find(|sign| rest.starts_with(sign));
            let sign = sign.ok_or_else(|| unreadable(&format!("`{first}`")))?;
            (Token::Sign(sign), sign.len())
        };
        all.push(token);
        rest = rest[length..].trim_start();
    }
    Ok(all)
}

fn number(text: &str) -> Outcome<(Token<'_>, usize)> {
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = digits(0);
    if text[end..].starts_with('.') {
        end = digits(end + 1);
    }
    if text[end..].starts_with(['e', 'E']) {
        let power = end + 1 + usize::from(text[end + 1..].starts_with(['+', '-']));
        if digits(power) > power {
            end = digits(power);
        }
    }
    let value = Value::number(&text[..end]).ok_or_else(|| unreadable("a number"))?;
    Ok((Token::Literal(value), end))
}

fn quoted(text: &str, quote: char) -> Outcome<(Token<'_>, usize)> {
    let (mut inside, mut letters) = (String::new(), text.char_indices().skip(1));
    while let Some((index, letter)) = letters.next() {
        match letter {
            _ if letter == quote => return Ok((Token::Literal((&*inside).into()), index + 1)),
            '\\' => match letters.next().map_or('\\', |(_, next)| next) {
                'n' => inside.push('\n'),
                't' => inside.push('\t'),
                plain @ ('\\' | '\'' | '"') => inside.push(plain),
                other => inside.extend(['\\', other]),
            },
            _ => inside.push(letter),
        }
    }
    Err(unreadable("a quote that is not closed"))
}
