use std::borrow::Cow;
use std::collections::HashMap;

struct Rule {
    pattern: Regex,
    template: &'static str,
}

fn year(pattern: &Regex, text: &str) -> Option<u32> {
    pattern.captures(text)?.get(1)?.as_str().parse().ok()
}

fn first<'h>(pattern: &Regex, text: &'h str) -> Option<Match<'h>> {
    pattern.find(text)
}

fn swap(found: &Captures) -> String {
    format!("{}={}", &found[2], &found["key"])
}

#[test]
fn finding() {
    let word = regex!(r"\b\w+\b");
    let (owned, borrowed) = (String::from("één two"), Cow::Borrowed("één two"));
    assert!(word.is_match(&owned) && word.is_match(&borrowed) && !word.is_match("…"));
    assert!(word.is_match_at(&owned, 5) && !word.is_match_at(&owned, 7));
    let found = first(&word, &borrowed).unwrap();
    assert_eq!((found.start(), found.end(), found.len(), found.range()), (0, 5, 5, 0..5));
    assert_eq!((found.as_str(), found.is_empty()), ("één", false));
    assert_eq!(word.find_at(&owned, 2).map(|found| found.as_str()), Some("two"));
    assert_eq!(word.find_iter(&borrowed).map(<&str>::from).collect::<Vec<_>>(), ["één", "two"]);
    assert_eq!((word.as_str(), word.to_string().as_str()), (r"\b\w+\b", r"\b\w+\b"));
    assert_eq!(owned.lines().filter(|line| word.is_match(line)).count(), 1);
}

#[test]
fn lengths_and_debug() {
    assert_eq!((regex!("a+").shortest_match("baaa"), regex!("a+").shortest_match_at("baaa", 2)), (Some(2), Some(3)));
    assert_eq!((regex!("(a)|(b)").static_captures_len(), regex!("(a)?").static_captures_len()), (Some(2), None));
    let found = regex!("(?<x>é)(b)?").captures("aé").unwrap();
    assert_eq!(format!("{found:?}"), r#"Captures({0: 1..3/"é", 1/"x": 1..3/"é", 2: None})"#);
    assert_eq!(format!("{:?}", found.get(1).unwrap()), r#"Match { start: 1, end: 3, string: "é" }"#);
    let found = regex!(bytes r"(\w+)=([\x80-\xFF]*)").find(b"a=\xFF").unwrap();
    assert_eq!(format!("{found:?}"), r#"Match { start: 0, end: 3, bytes: "a=\xff" }"#);
}

#[test]
fn groups() {
    let date = regex!(concat!(r"(?<year>\d{4})-", r"(\d\d)(?:-(?P<day>\d\d))?"));
    assert_eq!((year(&date, "due 2027-01"), year(&date, "soon")), (Some(2027), None));
    assert_eq!(date.captures_len(), 4);
    assert_eq!(date.capture_names().collect::<Vec<_>>(), [None, Some("year"), None, Some("day")]);
    let found = date.captures("2027-01").unwrap();
    assert_eq!((found.len(), &found[0], &found["year"]), (4, "2027-01", "2027"));
    assert!(found.get(3).is_none() && found.get(9).is_none() && found.name("day").is_none() && found.name("x").is_none());
    assert_eq!(found.iter().map(|group| group.map(|m| m.start())).collect::<Vec<_>>(), [Some(0), Some(0), Some(5), None]);
    assert_eq!(&date.captures_at("2027-01 2028-02", 1).unwrap()[1], "2028");
    let mut text = String::from(">");
    found.expand("$2/${year}$day", &mut text);
    assert_eq!(text, ">01/2027");

    let pair = regex!(r"(\w+)=(\w+)");
    let pairs: HashMap<&str, &str> = pair.captures_iter("a=1 b=2").map(|found| found.extract()).map(|(_, [key, value])| (key, value)).collect();
    assert_eq!(pairs, HashMap::from([("a", "1"), ("b", "2")]));
}

#[test]
#[should_panic(expected = "no group at index '2'")]
fn a_group_that_took_no_part_cannot_be_indexed() {
    let _ = &regex!("(a)(b)?").captures("a").unwrap()[2];
}

#[test]
#[should_panic(expected = "no group named 'b'")]
fn an_unknown_name_cannot_be_indexed() {
    let _ = &regex!("(?<a>a)").captures("a").unwrap()["b"];
}

#[test]
fn splitting() {
    let comma = regex!(r"\s*,\s*");
    assert_eq!(comma.split(&String::from(",a , b,")).collect::<Vec<_>>(), ["", "a", "b", ""]);
    assert_eq!(comma.splitn("a,b,c", 2).collect::<Vec<_>>(), ["a", "b,c"]);
    assert_eq!(comma.splitn("a,b", 0).count(), 0);
    assert_eq!(regex!("").split("aé").collect::<Vec<_>>(), ["", "a", "é", ""]);
}

#[test]
fn replacing() {
    let (pair, text) = (regex!(r"(?<key>\w)=(\w)"), "a=1 b=2 c=3");
    assert_eq!(pair.replace(text, "$2=$key"), "1=a b=2 c=3");
    assert_eq!(pair.replacen(text, 2, "$1x${1}x$$$none"), "ax$ bx$ c=3");
    assert_eq!(pair.replace_all(text, NoExpand("$1")), "$1 $1 $1");
    assert_eq!(pair.replace_all(text, swap), "1=a 2=b 3=c");
    assert_eq!(pair.replace_all(text, |found: &Captures| found[1].to_uppercase()), "A B C");
    let (mut count, template) = (0, String::from("<$0>"));
    let numbered = pair.replace_all(text, |_: &Captures<'_>| {
        count += 1;
        count.to_string()
    });
    assert_eq!(numbered, "1 2 3");
    assert_eq!(pair.replace(text, &template), "<a=1> b=2 c=3");
    assert_eq!(pair.replace(text, template), "<a=1> b=2 c=3");
    assert!(matches!(pair.replace_all("nothing", "x"), Cow::Borrowed("nothing")));
    assert_eq!(regex!("x*").replace_all("éxa", "-"), "-é-a-");

    let rules = [Rule { pattern: regex!(r"\s+"), template: " " }, Rule { pattern: regex!("(a)(b)"), template: "$2$1" }];
    let mut text = String::from("ab \t ab");
    for rule in &rules {
        text = rule.pattern.replace_all(&text, rule.template).into_owned();
    }
    assert_eq!(rules[0].pattern.replace(&rules[1].pattern.replace(&text, "x"), "_"), "ba_ba");
}

#[test]
fn bytes() {
    let pair = regex!(bytes r"(\w+)=([\x80-\xFF]*)");
    let haystack: Vec<u8> = b"k=\xFF\xFE;".to_vec();
    assert_eq!(&pair.captures(&haystack).unwrap()[2], b"\xFF\xFE");
    assert_eq!(pair.find(b"a=").unwrap().as_bytes(), b"a=");
    assert_eq!(pair.replace_all(&haystack, b"$2$1"), &b"\xFF\xFEk;"[..]);
    assert_eq!(pair.split(&haystack).collect::<Vec<_>>(), [&b""[..], b";"]);
}

#[test]
fn sets() {
    let sets: [RegexSet; 2] = [regex_set![r"\.rs$", "^src/", r"\d"], regex_set!["x"]];
    let (set, path) = (&sets[0], String::from("src/lib.rs"));
    assert!(set.is_match(&path) && !sets[1].is_match(&path));
    assert_eq!((set.len(), set.patterns()[1].to_owned().as_str()), (3, "^src/"));
    let found = set.matches(&path);
    assert!(found.matched(0) && !found.matched(2) && found.matched_any() && !set.matches("").matched_any());
    assert_eq!(found.iter().collect::<Vec<_>>(), [0, 1]);
    assert_eq!((found.len(), found.matched_all(), set.matches("src/1.rs").matched_all()), (3, false, true));
    assert!(set.matches_at(&path, 1).iter().eq([0]) && !set.is_match_at("src/", 1));
    assert_eq!((&found).into_iter().count(), 2);
    assert_eq!(found.into_iter().next_back(), Some(1));
}
