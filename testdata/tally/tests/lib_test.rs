#[test]
fn test_words() {
    assert_eq!(tally::words("one  two"), 2);
}

#[test]
fn test_empty() {
    assert_eq!(tally::words(""), 0);
}
