"""A layout says how a file is read. docs/layouts.md describes it for its users.

    sheets ──guess──▶ layout, or the user's own ──apply──▶ tables ──▶ an object of the model

`lines` is the layout and its file, `fields` and `kinds` what it may say, and `applying` turns a
file into `Table`s by it. Nothing here knows a word of any language but the layout's own.
"""
