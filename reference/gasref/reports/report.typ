// The one template of all reports. Strings of content.json are shown, and never evaluated.
#let data = json("content.json")
#let red = rgb("#a31515")
#let rule = 0.4pt + luma(120)

#set document(title: data.title)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: data.language)
// A hyphen or a ligature would change an id or a user's text.
#set text(hyphenate: false, ligatures: false, overhang: false)
#set par(leading: 0.55em, spacing: 0.9em)
#set heading(numbering: "1.1")
#show heading: set block(above: 1.4em, below: 0.8em)
#show heading.where(level: 1): set text(size: 12.5pt)
#show heading.where(level: 2): set text(size: 11pt)
// The font's own exponents are too small to tell a 6 from an 8.
#show regex("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+"): set text(size: 1.3em, baseline: 0.1em, top-edge: 0.5em)
#set page(
  paper: "a4",
  margin: (left: 22mm, right: 15mm, top: 18mm, bottom: 21mm),
  footer-descent: 15%,
  footer: context {
    set text(size: 8pt)
    let numbers = data.page
      .replace("{page}", str(counter(page).get().first()))
      .replace("{pages}", str(counter(page).final().first()))
    set par(leading: 0.4em)
    line(length: 100%, stroke: rule)
    v(-0.5em)
    grid(columns: (1fr, auto), gutter: 1em, data.footer, numbers)
  },
)

#let pieces(value) = {
  let all = if type(value) == array { value } else { (value,) }
  all.map(each => if type(each) == str { (kind: "Plain", text: each) } else { each })
}

#let styled(piece, body) = {
  if piece.kind == "Code" {
    // A digest then fits beside its name.
    context text(font: "DejaVu Sans Mono", size: calc.min(0.8 * text.size, 7.7pt), body)
  } else if piece.kind == "Strong" {
    text(weight: "bold", fill: if piece.failed { red } else { black }, body)
  } else if piece.kind == "Subscript" {
    sub(typographic: false, size: 0.75em, baseline: 0.25em, body)
  } else if piece.kind == "Superscript" {
    super(typographic: false, size: 0.75em, body)
  } else { body }
}

#let width-of(piece, string) = measure(styled(piece, string)).width

// A word that is wider than `room` may break after its separators, or failing that anywhere.
#let fitted(value, room) = {
  let fits(piece, word) = word.len() * 1.2 * text.size < room or width-of(piece, word) <= room
  let broken(piece, word) = {
    if fits(piece, word) { return word }
    let parts = word.matches(regex("[^/\\\\._-]+[/\\\\._-]*|[/\\\\._-]+")).map(each => each.text)
    parts.map(part => if fits(piece, part) { part } else { part.clusters() }).flatten().join(box())
  }
  for piece in pieces(value) {
    let lines = piece.text.split("\n")
    styled(piece, lines.map(l => l.split(" ").map(w => broken(piece, w)).join(" ")).join("\n"))
  }
}

#let flowing(value) = layout(size => fitted(value, size.width))

// The width of a column's longest word, and of its longest line.
#let extent(cells) = {
  let (word, line) = (text.size, text.size)
  for cell in cells.dedup() {
    line = calc.max(line, measure(pieces(cell).map(p => styled(p, p.text)).join()).width)
    for piece in pieces(cell) {
      for each in piece.text.split(regex("[ \n]")).sorted(key: w => -w.len()).chunks(3).first() {
        word = calc.max(word, width-of(piece, each))
      }
    }
  }
  (word: word + 0.5pt, line: calc.max(word, line) + 0.5pt)
}

// The widths add up to `room`. Whole words come first; only the widest columns break them.
#let shared(extents, room) = {
  let (words, lines) = (extents.map(e => e.word), extents.map(e => e.line))
  if lines.sum() <= room { return lines.map(each => each * (room / lines.sum())) }
  let least = if words.sum() < 0.9 * room { words } else { words.map(w => calc.min(w, room / 3)) }
  if least.sum() < room {
    let wants = lines.zip(least).map(((line, low)) => calc.min(line, room * 0.8) - low + 0.01pt)
    return least.zip(wants).map(((low, want)) => low + (room - least.sum()) * (want / wants.sum()))
  }
  let cap = room
  while words.map(each => calc.min(each, cap)).sum() > room { cap *= 0.98 }
  words.map(each => calc.min(each, cap))
}

// A row stays on one page, unless it could be too tall for one.
#let row-of(cells, widths) = {
  let tall = cells.zip(widths).any(((cell, width)) => {
    let string = pieces(cell).map(piece => piece.text).sum(default: "")
    string.clusters().len() * text.size / width + string.split("\n").len() > 30
  })
  cells.zip(widths).map(((cell, width)) => table.cell(breakable: tall, fitted(cell, width)))
}

// A short table is not split between pages.
#let kept(part, body, width) = {
  let short = part.rows.len() <= 12 and measure(body, width: width).height < 70mm
  block(breakable: not short, body)
}

#let numbered(name, caption) = {
  counter(name).step()
  context [#data.labels.at(name) #counter(name).display() — ]
  caption
}

#let show-table(part) = {
  if part.caption != "" {
    block(sticky: true, above: 1.2em, below: 0.6em, text(size: 9.5pt, numbered("table", context fitted(part.caption, 170mm))))
  }
  set text(size: if part.headers.len() > 8 { 8pt } else { 9pt })
  set par(leading: 0.45em)
  layout(size => {
    let count = part.headers.len()
    let headers = part.headers.map(each => (kind: "Strong", text: each, failed: false))
    let extents = range(count).map(i => extent((headers, ..part.rows).map(row => row.at(i))))
    let widths = shared(extents, size.width - count * 7pt)
    let body = table(
      columns: widths.map(each => each + 7pt),
      inset: (x: 3.4pt, y: 4pt),
      stroke: rule,
      fill: (_, y) => if y == 0 { luma(235) },
      align: (x, _) => if x in part.numbers { right } else { left },
      table.header(..row-of(headers, widths)),
      ..part.rows.map(row => row-of(row, widths)).flatten(),
    )
    kept(part, body, size.width)
  })
}

#let blank = box(width: 100%, height: 1em, stroke: (bottom: rule))

#let show-fields(part) = layout(size => {
  let longest = extent(part.rows.map(row => row.first())).line
  let first = calc.min(longest, size.width * 0.36)
  let widths = (first, size.width - first - 10pt)
  set par(leading: 0.45em)
  let body = table(
    columns: (first + 10pt, 1fr),
    inset: (x, _) => (left: 0pt, right: if x == 0 { 9.9pt } else { 0pt }, y: 3.5pt),
    stroke: none,
    ..part.rows.map(((name, value)) => {
      if value == none { (fitted(name, first), table.cell(align: bottom, blank)) } else { row-of((name, value), widths) }
    }).flatten(),
  )
  kept(part, body, size.width)
})

#let show-verdict(part) = {
  let colour = (pass: rgb("#1b6b2f"), fail: red).at(part.verdict + "", default: luma(70))
  block(width: 100%, inset: 9pt, stroke: 1.2pt + colour, fill: colour.lighten(94%), {
    block(sticky: part.detail != "", text(size: 12pt, weight: "bold", fill: colour, flowing(part.text)))
    if part.detail != "" { flowing(part.detail) }
  }, breakable: part.text.len() + part.detail.len() > 1500)
}

#let show-signatures(part) = block(breakable: false, above: 2em, grid(
  columns: (1.3fr, 1fr, 1.4fr, 0.8fr),
  column-gutter: 1em,
  row-gutter: (3pt, 1.6em) * part.roles.len(),
  align: bottom,
  ..part.roles.enumerate().map(((number, role)) => (
    pad(bottom: 3pt, flowing(role)),
    ..("", part.names.at(number, default: ""), "").map(filled => {
      grid.cell(stroke: (bottom: rule), inset: (bottom: 3pt), align(center, flowing(filled)))
    }),
    [],
    ..data.blanks.map(label => align(center, text(size: 8pt, label))),
  )).flatten(),
))

#let show-letterhead(head) = block(width: 100%, inset: (bottom: 7pt), stroke: (bottom: 0.7pt), below: 1.5em, {
  set par(leading: 0.45em, spacing: 0.6em)
  let about = {
    block(text(size: 11.5pt, weight: "bold", flowing(head.name)))
    for each in head.lines { block(text(size: 9pt, flowing(each))) }
  }
  if head.logo == none { align(center, about) } else {
    let (width, height) = data.logo_room.map(each => each * 1mm)
    let logo = context {
      let tall = image(head.logo, height: height)
      if measure(tall).width > width { image(head.logo, width: width) } else { tall }
    }
    grid(columns: (auto, 1fr), gutter: 5mm, align: horizon, logo, about)
  }
})

#let show-figure(part) = block(breakable: false, width: 100%, below: 1.2em, layout(size => {
  set align(center)
  let width = calc.min(part.width, 1) * size.width
  let height = measure(image(part.image, width: width)).height
  image(part.image, width: width * calc.min(1, 0.85 * size.height / height))
  if part.caption != "" { text(size: 9.5pt, numbered("figure", fitted(part.caption, size.width))) }
}))

#let laid-out(node) = {
  let (kind, ..parts) = node
  if kind == "text" { return text(font: "Libertinus Serif", parts.first()) }
  if kind == "symbol" { return text(font: "Libertinus Serif", style: "italic", parts.first()) + h(0.05em) }
  if kind == "sign" { return h(0.25em) + text(font: "Libertinus Serif", parts.first()) + h(0.25em) }
  let inner = parts.map(laid-out)
  let first = inner.first()
  if kind == "fraction" { math.frac(..inner.map(math.display))
  } else if kind == "power" { math.attach(first, tr: inner.last())
  } else if kind == "subscript" { math.attach(first, br: inner.last())
  } else if kind == "sqrt" { math.sqrt(first)
  } else if kind == "abs" { math.abs(first)
  } else if kind == "parentheses" { $lr((#first))$
  } else if kind == "cases" { math.cases(gap: 0.6em, ..inner.map(math.display))
  } else { inner.join() }
}

// A formula that is too wide is made smaller, since breaking it could change how it reads.
#let show-formula(part) = layout(size => {
  let body = math.equation(block: true, laid-out(part.math))
  let ratio = calc.min(1, size.width / measure(body).width)
  align(center, scale(ratio * 100%, reflow: true, box(width: measure(body).width, body)))
})

#let show-block(part) = {
  let kind = part.kind
  if kind == "Heading" {
    let style = if not part.numbered { (numbering: none) }
    heading(level: part.level, ..style, if part.text.split(" ").all(word => word.clusters().len() < 30) { part.text } else {
      context fitted(part.text, 150mm)
    })
  } else if kind == "Paragraph" {
    text(size: if part.small { 9pt } else { 1em }, flowing(part.text))
  } else if kind == "Bullets" {
    set text(size: if part.small { 9pt } else { 1em })
    layout(size => list(..part.items.map(each => fitted(each, size.width - 2 * text.size))))
  } else if kind == "Fields" { show-fields(part)
  } else if kind == "Table" { show-table(part)
  } else if kind == "Figure" { show-figure(part)
  } else if kind == "Formula" { show-formula(part)
  } else if kind == "VerdictBox" { show-verdict(part)
  } else if kind == "Signatures" { show-signatures(part)
  } else if kind == "Contents" { outline(title: data.labels.contents, depth: 1)
  } else if kind == "PageBreak" { pagebreak(weak: true)
  } else if kind == "Landscape" { page(flipped: true, part.blocks.map(show-block).join())
  } else { panic("unknown block", kind) }
}

#for (number, file) in json("attachments.json").enumerate() {
  pdf.attach(
    file.name,
    read("attachment-" + str(number), encoding: none),
    relationship: if file.is_input { "source" } else { "data" },
    mime-type: file.type,
    description: file.description,
  )
}

#if data.letterhead != none { show-letterhead(data.letterhead) }
#align(center, {
  text(size: 14.5pt, weight: "bold", flowing(data.title))
  if data.subtitle != "" { text(size: 11.5pt, flowing(data.subtitle)) }
})
#v(0.6em)
#for (number, part) in data.blocks.enumerate() {
  // The signatures take the end of the text with them to a new page.
  if number in data.closing and part.kind not in ("Heading", "PageBreak", "Landscape") {
    let body = show-block(part)
    context block(width: 100%, sticky: true, breakable: measure(body, width: 173mm).height > 170mm, body)
  } else { show-block(part) }
}
