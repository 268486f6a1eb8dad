//! From the words of an expression to its tree.

use super::tokens::{Token, tokens, unreadable};
use super::value::Value;
use crate::fault::{Fault, Outcome};

const MAX_NESTING: usize = 100;
/// Operators between two values, the loosest first.
const LEVELS: [&[&str]; 4] = [&["|"], &["&"], &["+", "-"], &["*", "/", "//", "%"]];

pub(super) enum Tree<'a> {
    Literal(Value),
    Name(&'a str),
    /// With its opening bracket. A dictionary has keys and values in turn.
    Collection(&'a str, Vec<Self>),
    Unary(&'a str, Box<Self>),
    Binary(&'a str, Box<[Self; 2]>),
    Comparisons(Box<Self>, Vec<(&'a str, Self)>),
    /// The condition, and the values if it holds and if not.
    Choice(Box<[Self; 3]>),
    Member(Box<Self>, &'a str),
    Index(Box<[Self; 2]>),
    /// What is sliced, the start, the end and the step.
    Slice(Box<[Self; 4]>),
    /// Each argument may have a keyword.
    Call(Box<Self>, Vec<(Option<&'a str>, Self)>),
    /// The loop's names; and the item, what is looped over and the condition.
    Comprehension(Vec<&'a str>, Box<[Self; 3]>),
}

pub(super) fn parse(text: &str) -> Outcome<Tree<'_>> {
    let mut parser = Parser { rest: tokens(text)?, nesting: 0 };
    parser.rest.push(Token::Sign("its end"));
    parser.rest.reverse();
    parser.collection("(", "its end")
}

struct Parser<'a> {
    /// The next token is last.
    rest: Vec<Token<'a>>,
    nesting: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> &'a str {
        match self.rest.iter().nth_back(ahead) {
            Some(Token::Name(word) | Token::Sign(word)) => word,
            _ => "",
        }
    }

    fn take(&mut self, words: &[&str]) -> Option<&'a str> {
        let word = self.peek(0);
        words.contains(&word).then(|| self.rest.pop()).map(|_| word)
    }

    fn has(&mut self, word: &str) -> bool {
        self.take(&[word]).is_some()
    }

    fn unexpected(&self) -> Box<Fault> {
        match self.rest.last() {
            Some(Token::Literal(value)) => unreadable(&value.quoted()),
            _ if self.rest.len() <= 1 => unreadable("its end"),
            _ => unreadable(&format!("`{}`", self.peek(0))),
        }
    }

    fn expect(&mut self, word: &str) -> Outcome<()> {
        if self.has(word) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn name(&mut self) -> Outcome<&'a str> {
        let Some(&Token::Name(name)) = self.rest.last() else { return Err(self.unexpected()) };
        self.rest.pop();
        Ok(name)
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Outcome<Tree<'a>>) -> Outcome<Tree<'a>> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(unreadable(&format!("more than {MAX_NESTING} levels of nesting")));
        }
        let tree = parse(self);
        self.nesting -= 1;
        tree
    }

    fn expression(&mut self) -> Outcome<Tree<'a>> {
        let value = self.nested(Self::either)?;
        if !self.has("if") {
            return Ok(value);
        }
        let condition = self.nested(Self::either)?;
        self.expect("else")?;
        Ok(Tree::Choice([condition, value, self.nested(Self::expression)?].into()))
    }

    fn chain(
        &mut self,
        signs: &[&str],
        part: impl Fn(&mut Self) -> Outcome<Tree<'a>>,
    ) -> Outcome<Tree<'a>> {
        let mut tree = part(self)?;
        while let Some(sign) = self.take(signs) {
            tree = Tree::Binary(sign, [tree, part(self)?].into());
        }
        Ok(tree)
    }

    fn either(&mut self) -> Outcome<Tree<'a>> {
        self.chain(&["or"], |parser| parser.chain(&["and"], Self::comparisons))
    }

    fn comparisons(&mut self) -> Outcome<Tree<'a>> {
        if self.has("not") {
            return Ok(Tree::Unary("not", self.nested(Self::comparisons)?.into()));
        }
        let (first, mut others) = (self.arithmetic(0)?, Vec::new());
        while let Some(sign) = self.take(&["==", "!=", "<", "<=", ">", ">=", "in", "not", "is"]) {
            let sign = match sign {
                "not" => self.expect("in").map(|()| "not in")?,
                "is" if self.has("not") => "is not",
                other => other,
            };
            others.push((sign, self.arithmetic(0)?));
        }
        Ok(if others.is_empty() { first } else { Tree::Comparisons(first.into(), others) })
    }

    fn arithmetic(&mut self, level: usize) -> Outcome<Tree<'a>> {
        match LEVELS.get(level) {
            Some(signs) => self.chain(signs, |parser| parser.arithmetic(level + 1)),
            None => self.signed(),
        }
    }

    fn signed(&mut self) -> Outcome<Tree<'a>> {
        if let Some(sign) = self.take(&["-", "+"]) {
            return Ok(Tree::Unary(sign, self.nested(Self::signed)?.into()));
        }
        let mut tree = self.atom()?;
        while let Some(sign) = self.take(&[".", "[", "("]) {
            tree = match sign {
                "." => Tree::Member(tree.into(), self.name()?),
                "[" => self.subscript(tree)?,
                _ => Tree::Call(tree.into(), self.arguments()?),
            };
        }
        match self.has("**") {
            true => Ok(Tree::Binary("**", [tree, self.nested(Self::signed)?].into())),
            false => Ok(tree),
        }
    }

    fn subscript(&mut self, whole: Tree<'a>) -> Outcome<Tree<'a>> {
        let bound = |parser: &mut Self| match parser.peek(0) {
            ":" | "]" => Ok(Tree::Literal(Value::None)),
            _ => parser.expression(),
        };
        let start = bound(self)?;
        if self.has("]") {
            return Ok(Tree::Index([whole, start].into()));
        }
        self.expect(":")?;
        let end = bound(self)?;
        self.has(":");
        let step = bound(self)?;
        self.expect("]")?;
        Ok(Tree::Slice([whole, start, end, step].into()))
    }

    fn arguments(&mut self) -> Outcome<Vec<(Option<&'a str>, Tree<'a>)>> {
        let mut all = Vec::new();
        while !self.has(")") {
            let keyword = (self.peek(1) == "=").then(|| self.name()).transpose()?;
            self.has("=");
            let value = self.expression()?;
            all.push((keyword, if self.has("for") { self.comprehension(value)? } else { value }));
            if self.peek(0) != ")" {
                self.expect(",")?;
            }
        }
        Ok(all)
    }

    fn comprehension(&mut self, item: Tree<'a>) -> Outcome<Tree<'a>> {
        let mut names = vec![self.name()?];
        while self.has(",") {
            names.push(self.name()?);
        }
        self.expect("in")?;
        let over = self.nested(Self::either)?;
        let condition = self.has("if").then(|| self.nested(Self::either)).transpose()?;
        let condition = condition.unwrap_or(Tree::Literal(Value::Bool(true)));
        Ok(Tree::Comprehension(names, [item, over, condition].into()))
    }

    fn collection(&mut self, open: &'a str, close: &str) -> Outcome<Tree<'a>> {
        let mut all = Vec::new();
        while !self.has(close) {
            let item = self.expression()?;
            if all.is_empty() && self.has("for") {
                let tree = self.comprehension(item)?;
                return self.expect(close).map(|()| tree);
            }
            if open == "(" && all.is_empty() && self.has(close) {
                return Ok(item);
            }
            all.push(item);
            if open == "{" {
                self.expect(":")?;
                all.push(self.expression()?);
            }
            if self.peek(0) != close {
                self.expect(",")?;
            }
        }
        Ok(Tree::Collection(open, all))
    }

    fn atom(&mut self) -> Outcome<Tree<'a>> {
        let unexpected = self.rest.len() <= 1;
        match self.rest.pop() {
            Some(Token::Literal(value)) => Ok(Tree::Literal(value)),
            Some(Token::Name("True")) => Ok(Tree::Literal(Value::Bool(true))),
            Some(Token::Name("False")) => Ok(Tree::Literal(Value::Bool(false))),
            Some(Token::Name("None")) => Ok(Tree::Literal(Value::None)),
            Some(Token::Name(name)) => Ok(Tree::Name(name)),
            Some(Token::Sign("(")) => self.collection("(", ")"),
            Some(Token::Sign("[")) => self.collection("[", "]"),
            Some(Token::Sign("{")) => self.collection("{", "}"),
            Some(Token::Sign(sign)) if !unexpected => Err(unreadable(&format!("`{sign}`"))),
            _ => Err(unreadable("its end")),
        }
    }
}
