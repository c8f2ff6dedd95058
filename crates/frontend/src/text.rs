//! Numbers as people read them, and users' text made harmless.

/// `text` with every character that could steer a terminal spelt out.
pub fn plain(text: impl ToString) -> String {
    let mut safe = String::new();
    for character in text.to_string().chars() {
        let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || reorders {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// `text` as the content of an HTML or SVG element or attribute.
pub fn markup(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&#39;")];
    entities.into_iter().fold(plain(text), |text, (from, to)| text.replace(from, to))
}

/// `1 state` or `2 states`.
pub fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    let ending = if count == "1" { "" } else { "s" };
    format!("{} {noun}{ending}", number(&count))
}

/// Such as `2 of 7 properties fail`.
pub fn score(holding: impl ExactSizeIterator<Item = bool>) -> String {
    let all = holding.len();
    match holding.filter(|holds| !holds).count() {
        0 => format!("all {all} properties hold"),
        1 => format!("1 of {all} properties fails"),
        failed => format!("{failed} of {all} properties fail"),
    }
}

/// A decimal count in groups of three, or its leading digits and magnitude if it is long.
pub fn number(digits: &str) -> String {
    if !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return plain(digits);
    }
    if digits.len() > 15 {
        return format!("{}.{}e{}", &digits[..1], &digits[1..3], digits.len() - 1);
    }
    let mut grouped = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

/// The logarithm to base 10 of a decimal count, which may be too large for a float.
pub fn magnitude(digits: &str) -> Option<f64> {
    let head = digits.get(..digits.len().min(15))?;
    let value = head.parse::<u64>().ok().filter(|&value| value > 0)?;
    Some((value as f64).log10() + (digits.len() - head.len()) as f64)
}

pub fn seconds(seconds: f64) -> String {
    let decimals = match seconds {
        ..1.0 => 3,
        ..100.0 => 2,
        _ => 0,
    };
    format!("{seconds:.decimals$} s")
}

pub fn bytes(bytes: u64) -> String {
    let mebibytes = bytes as f64 / f64::from(1 << 20);
    match mebibytes {
        ..1.0 => format!("{:.0} KiB", mebibytes * 1024.0),
        ..1024.0 => format!("{mebibytes:.0} MiB"),
        _ => format!("{:.1} GiB", mebibytes / 1024.0),
    }
}

/// A number of states, beside that of all combinations of values.
pub fn states_among(states: &str, space: &str) -> String {
    format!("{}, of a state space of {}", counted(states, "state"), number(space))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelt_out() {
        assert_eq!(plain("é\x1b[2J\n\u{202e}"), "é\\u{1b}[2J\\n\\u{202e}");
    }

    #[test]
    fn counts_are_grouped_or_shortened() {
        assert_eq!(number("999"), "999");
        assert_eq!(number("1234567"), "1,234,567");
        assert_eq!(number("1234567890123456"), "1.23e15");
    }

    #[test]
    fn magnitudes_reach_beyond_floats() {
        assert_eq!(magnitude(&format!("1{}", "0".repeat(400))), Some(400.0));
        assert_eq!(magnitude("0"), None);
    }
}
