#include "compiler/format/format.h"

#include "compiler/syntax/parse.h"

#include <algorithm>

namespace spc::format {
namespace {

using syntax::Token;

constexpr size_t indentStep = 2;

/// What a token does, as far as its spacing depends on it.
enum class Role : uint8_t {
  Operand,   // ends an operand
  Spaced,    // a binary operator, a keyword, or the bracket that closes binders
  Prefix,    // clings to what follows
  Tight,     // clings to both sides
  Separator, // clings to what precedes
  Binding,   // `sum`, `prod` or `forall`
  OpenBlock,
  CloseBlock,
  EndOfStatement,
};

struct Line {
  std::string code;
  /// A `//` comment that follows the code.
  std::string_view comment;
};

std::string_view trimmed(const Token& token) {
  std::string_view text = token.span.text();
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

size_t columnsOf(std::string_view code) { return text::positionAt(code, code.size()).column - 1; }

class Formatter {
public:
  explicit Formatter(const std::vector<Token>& tokens) : tokens_(tokens) {}

  std::string run() {
    for (size_t at = 0; at < tokens_.size(); ++at)
      place(at);
    return join();
  }

private:
  struct Bracket {
    /// Of the line that holds the opening bracket; for a block, of its statement.
    size_t indent;
    Role closer;
  };

  void place(size_t at) {
    const Token& token = tokens_[at];
    std::string_view text = trimmed(token);
    bool isComment = token.kind == Token::Kind::Comment;
    bool closes = text == ")" || text == "]" || text == "}";
    Role role = isComment ? Role::Spaced : closes ? open_.back().closer : roleOf(at);

    if (size_t breaks = at == 0 ? 1 : lineBreaksBefore(at)) {
      if (breaks > 1 && (lastRole_ != Role::OpenBlock || afterComment_) && role != Role::CloseBlock)
        lines_.emplace_back();
      indent_ = closes ? open_.back().indent : indentFor(role);
      lines_.push_back({std::string(indent_, ' ').append(text)});
    } else if (text.starts_with("//")) {
      lines_.back().comment = text;
    } else {
      lines_.back()
          .code.append(isComment || afterComment_ || isSpacedFromLast(text, role, closes) ? " " : "")
          .append(text);
    }

    afterComment_ = isComment;
    if (isComment)
      return;
    if (closes)
      open_.pop_back();
    else if (role == Role::OpenBlock)
      open_.push_back({statementIndent(), Role::CloseBlock});
    else if (text == "(" || text == "[" || text == "{")
      open_.push_back({indent_, lastRole_ == Role::Binding ? Role::Spaced : Role::Operand});
    blockMayFollow_ = role == Role::Operand || (text == "else" && lastRole_ == Role::CloseBlock);
    lastRole_ = role;
    lastText_ = text;
  }

  Role roleOf(size_t at) const {
    const Token& token = tokens_[at];
    std::string_view text = token.span.text();
    if (token.kind == Token::Kind::Keyword) {
      if (lastText_ == "." || text == "signed" || text == "sparse" || text == "test" || text == "refute")
        return Role::Operand;
      return text == "sum" || text == "prod" || text == "forall" ? Role::Binding : Role::Spaced;
    }
    if (token.kind != Token::Kind::Symbol)
      return Role::Operand;
    if (text == "{" && blockMayFollow_)
      return Role::OpenBlock;
    if (text == "(" || text == "[" || text == "{" || text == "!" ||
        (text == "-" && lastRole_ != Role::Operand))
      return Role::Prefix;
    if (text == "^" || text == ".." || text == ".")
      return Role::Tight;
    return text == ";" ? Role::EndOfStatement : text == "," || text == ":" ? Role::Separator : Role::Spaced;
  }

  bool isSpacedFromLast(std::string_view text, Role role, bool closes) const {
    if (role == Role::CloseBlock)
      return lastRole_ != Role::OpenBlock;
    if (closes || role == Role::Tight || role == Role::Separator || role == Role::EndOfStatement)
      return false;
    if (lastRole_ == Role::Prefix || lastRole_ == Role::Tight)
      return false;
    return (text != "(" && text != "[") || (lastRole_ != Role::Operand && lastRole_ != Role::Binding);
  }

  size_t lineBreaksBefore(size_t at) const {
    const syntax::Span& span = tokens_[at].span;
    return std::ranges::count(syntax::Span{span.source, tokens_[at - 1].span.end, span.begin}.text(), '\n');
  }

  size_t statementIndent() const { return open_.empty() ? 0 : open_.back().indent + indentStep; }

  /// One step inside the innermost bracket, and one more for a line that continues a statement.
  size_t indentFor(Role role) const {
    bool inBlock = open_.empty() || open_.back().closer == Role::CloseBlock;
    bool continues =
        lastRole_ != Role::EndOfStatement && lastRole_ != Role::OpenBlock && lastRole_ != Role::CloseBlock;
    return statementIndent() + (inBlock && continues && role != Role::OpenBlock ? indentStep : 0);
  }

  /// The comments after a run of lines start in one column, unless a line is very long.
  std::string join() const {
    constexpr size_t farthestColumn = 100;
    std::string joined;
    size_t column = 0;
    for (size_t at = 0; at < lines_.size(); ++at) {
      const Line& line = lines_[at];
      joined += line.code;
      if (!line.comment.empty()) {
        if (at == 0 || lines_[at - 1].comment.empty()) {
          column = 0;
          for (size_t next = at; next < lines_.size() && !lines_[next].comment.empty(); ++next)
            if (size_t width = columnsOf(lines_[next].code); width < farthestColumn)
              column = std::max(column, width);
        }
        joined.append(column - std::min(column, columnsOf(line.code)) + 1, ' ').append(line.comment);
      }
      joined += '\n';
    }
    return joined;
  }

  const std::vector<Token>& tokens_;
  std::vector<Line> lines_;
  std::vector<Bracket> open_;
  size_t indent_ = 0;
  /// Of the last token that is no comment.
  Role lastRole_ = Role::EndOfStatement;
  std::string_view lastText_;
  bool afterComment_ = false, blockMayFollow_ = false;
};

} // namespace

std::optional<std::string> format(const syntax::Source& source, syntax::Diagnostics& diagnostics) {
  if (!syntax::parse(source, diagnostics))
    return std::nullopt;
  std::vector<Token> tokens = syntax::tokenise(source);
  syntax::Source formatted(source.path(), Formatter(tokens).run());
  // The caller overwrites the user's file with this.
  SPC_ASSERT(std::ranges::equal(tokens, syntax::tokenise(formatted), {}, trimmed, trimmed));
  return formatted.text();
}

} // namespace spc::format
