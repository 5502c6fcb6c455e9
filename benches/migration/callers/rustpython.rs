fn parse_filtered_tokens(
    lxr: impl IntoIterator<Item = LexResult>,
    mode: Mode,
    source_path: &str,
) -> Result<ast::Mod, ParseError> {
    let locations = python::LocationTable::new();
    // This crate's errors hold the wrong token, so the last one is kept: a name in a reused buffer.
    let (mut lexer_error, mut last_token, mut last_name) = (None, None, String::new());
    let marker_token = (Tok::start_marker(mode), Default::default());
    let tokens = iter::once(Ok(marker_token)).chain(lxr).map_while(|item| {
        let (token, range): (Tok, TextRange) = item.map_err(|it| lexer_error = Some(it)).ok()?;
        last_token = match &token {
            Tok::Name { name } => {
                last_name.clone_from(name);
                None
            }
            other => Some(other.clone()),
        };
        let (start, token, end) = locations.record((range.start(), token, range.end()));
        Some((token, start..end))
    });
    let result = python::Python::Top(&locations).parse_tokens(tokens);

    let lexical = |it: LexicalError| (ParseErrorType::Lexical(it.error), it.location);
    let (error, offset) = match (lexer_error, result) {
        (Some(error), _) => lexical(error),
        (None, Ok(module)) => return Ok(module),
        (None, Err(error)) => {
            let offset = locations.at(error.span().start);
            let expected = (error.expected().len() == 1).then(|| error.expected()[0].to_string());
            let kind = if !error.is_incomplete() {
                let token = last_token.unwrap_or(Tok::Name { name: last_name });
                ParseErrorType::UnrecognizedToken(token, expected)
            } else if expected.as_deref() == Some("Indent") {
                ParseErrorType::Lexical(LexicalErrorType::IndentationError)
            } else {
                ParseErrorType::Eof
            };
            error.into_action_error().map_or((kind, offset), lexical)
        }
    };
    let source_path = source_path.to_owned();
    Err(ParseError {
        error,
        offset,
        source_path,
    })
}
