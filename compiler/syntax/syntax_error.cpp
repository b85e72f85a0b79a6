#include "compiler/syntax/recogniser.h"

#include "runtime/base/text/decode.h"

#include <fmt/format.h>

#include <set>

namespace spc::syntax {
namespace {

/// The message for a token that is wrong wherever it stands.
std::optional<Diagnostic> explainFaultyToken(Span span, size_t type) {
  switch (type) {
  case SpcParser::DECIMAL:
    return Diagnostic{span, "a number cannot have a decimal point", "write an exact fraction, such as 3/2"};
  case SpcParser::OPEN_STRING:
    return Diagnostic{span, "this string does not end on its line"};
  case SpcParser::OPEN_COMMENT:
    span.end = span.begin + 2;
    return Diagnostic{span, "this comment never ends", "close it with '*/'"};
  case SpcParser::STRAY: {
    span.end = span.begin + text::characterLength(std::string_view(span.source->text()).substr(span.begin));
    std::string_view character = span.text();
    return Diagnostic{span, "unexpected character " + text::quote(character),
                      character == "#"       ? "a comment starts with '//'"
                      : character == "'"     ? "a string stands between double quotes"
                      : character.size() > 1 ? "outside comments and strings, a program is written in ASCII"
                                             : ""};
  }
  default:
    return std::nullopt;
  }
}

std::string describeExpected(const std::set<std::string>& literals,
                             const antlr4::misc::IntervalSet& expected) {
  if (expected.contains(size_t{SpcParser::NUMBER}))
    return "an expression";
  if (literals.contains("'vertex'") && !literals.contains("'then'"))
    return "a statement";
  if (expected.contains(size_t{SpcParser::NAME}))
    return "a name";
  std::string all;
  for (size_t left = literals.size(); const std::string& literal : literals)
    all += literal + (--left > 1 ? ", " : left == 1 ? " or " : "");
  return all;
}

/// The innermost bracket that is still open at the token `end`.
const antlr4::Token* openBracket(const Source& source, antlr4::TokenStream& tokens, size_t start,
                                 size_t end) {
  std::vector<const antlr4::Token*> open;
  for (size_t index = start; index < end; ++index) {
    std::string_view text = spanOf(source, tokens.get(index)).text();
    if (text == "(" || text == "[" || text == "{")
      open.push_back(tokens.get(index));
    else if ((text == ")" || text == "]" || text == "}") && !open.empty())
      open.pop_back();
  }
  return open.empty() ? nullptr : open.back();
}

const antlr4::Token* tokenBefore(antlr4::TokenStream& tokens, size_t start, size_t index) {
  while (index-- > start)
    if (tokens.get(index)->getType() != SpcParser::COMMENT)
      return tokens.get(index);
  return nullptr;
}

std::string suggestKeyword(std::string_view word) {
  using Kind = ast::Statement::Kind;
  std::vector<std::string> keywords;
  for (auto kind = Kind::Field; kind <= Kind::Return; kind = Kind(static_cast<int>(kind) + 1))
    keywords.emplace_back(ast::keyword(kind));
  return suggest(word, keywords);
}

} // namespace

Diagnostic explainSyntaxError(const Source& source, antlr4::Parser& parser, size_t start,
                              const antlr4::Token* found, const antlr4::misc::IntervalSet& expected) {
  Span span = spanOf(source, found);
  if (auto faulty = explainFaultyToken(span, found->getType()))
    return *faulty;

  antlr4::TokenStream& tokens = *parser.getTokenStream();
  const antlr4::Token* previous = tokenBefore(tokens, start, found->getTokenIndex());
  const antlr4::Token* earlier = previous ? tokenBefore(tokens, start, previous->getTokenIndex()) : nullptr;
  std::string_view before = earlier ? spanOf(source, earlier).text() : ";";
  if (previous && previous->getType() == SpcParser::NAME && found->getType() == SpcParser::NAME &&
      (before == ";" || before == "{" || before == "}")) {
    Span word = spanOf(source, previous);
    return {word, fmt::format("no statement starts with {}", text::quote(word.text())),
            suggestKeyword(word.text())};
  }

  std::set<std::string> literals;
  for (ssize_t type : expected.toList())
    if (std::string literal = parser.getVocabulary().getLiteralName(type); !literal.empty())
      literals.insert(literal);
  bool atEnd = found->getType() == antlr4::Token::EOF;
  std::string wanted = describeExpected(literals, expected);
  std::string met = atEnd ? "the end of the file" : text::quote(span.text());
  Diagnostic diagnostic{span, wanted.empty() ? "did not expect " + met
                                             : fmt::format("expected {}, found {}", wanted, met)};

  if (previous && (atEnd || (literals.contains("';'") && previous->getLine() < found->getLine()))) {
    uint32_t end = spanOf(source, previous).end;
    diagnostic.span = {&source, end, end};
  }
  if (wanted == "a name" && !atEnd && std::isalpha(span.text()[0] & 0xff) != 0)
    diagnostic.help = met + " is a keyword";
  else if (span.text() == "=" && tokens.get(start)->getText() == "assert")
    diagnostic.help = "compare with '=='";
  else if (wanted == "'else'")
    diagnostic.help = "an 'if' that gives a value needs both branches";
  const antlr4::Token* open = openBracket(source, tokens, start, found->getTokenIndex());
  if (open && (atEnd || literals.contains("')'") || literals.contains("']'") || wanted == "'}'"))
    diagnostic.notes.push_back({spanOf(source, open), "this bracket is still open"});
  return diagnostic;
}

} // namespace spc::syntax
