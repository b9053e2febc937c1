"""Tables as people save them: encodings, separators, numbers and dates. No finance is here."""
