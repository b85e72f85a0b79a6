#include "compiler/load/formats.h"
#include "compiler/load/words.h"
#include "compiler/syntax/limits.h"
#include "runtime/base/text/literals.h"

#include <fmt/core.h>

#include <utility>

namespace spc::load {
namespace {

class DimacsReader {
public:
  DimacsReader(std::string_view text, const std::string& path, bool isPlain)
      : words_(text, path), isPlain_(isPlain), endsLine_(text.ends_with('\n')) {}

  Loaded read() {
    readHeader();
    while (nextLine()) {
      char first = words_.restOfLine()[0];
      if (first == '%')
        readTrailer();
      else if (first == 'a' || first == 'e')
        readQuantifier();
      else
        readLiterals();
    }
    if (!clause_.empty())
      closeLastClause();

    Loaded loaded{.warnings = std::move(warnings_)};
    if (static_cast<uint64_t>(declaredClauses_) != clauses_.size())
      loaded.warnings.push_back(
          {words_.placeOf(clauseCount_), fmt::format("the header declares {} clauses, but the file has {}",
                                                     declaredClauses_, clauses_.size())});
    // Free variables are the outermost existentials.
    Integers prefix;
    for (int64_t variable = 1; variable <= variables_; ++variable)
      if (!isQuantified_[variable])
        prefix.push_back(variable);
    universal_.insert(universal_.begin(), prefix.size(), 0);
    prefix.insert(prefix.end(), quantified_.begin(), quantified_.end());
    loaded.data = record("variables", variables_, "clauses", std::move(clauses_), "prefix", std::move(prefix),
                         "universal", std::move(universal_));
    return loaded;
  }

private:
  bool nextLine() {
    while (words_.nextLine()) {
      if (words_.restOfLine()[0] != 'c')
        return true;
      readComment();
    }
    return false;
  }

  /// Model counters take comments such as `c p weight 1 0.3 0`, `c p show 1 2 0`, `c ind 1 2 0` and
  /// `c t wmc` as asking for a weighted or a projected count.
  void readComment() {
    std::string_view start = words_.word(), first = words_.word(), second = words_.word();
    if (start != "c" || isPlain_ || asksOtherCount_)
      return;
    bool isWeighted = (first == "p" && second == "weight") || (first == "t" && second.ends_with("wmc"));
    bool isProjected = (first == "p" && second == "show") || (first == "t" && second == "pmc") ||
                       (first == "ind" && text::parseCount(second));
    asksOtherCount_ = isWeighted || isProjected;
    if (asksOtherCount_)
      warnOfPlainReading(
          start,
          fmt::format("this asks for a {} count, but only the clauses are loaded, so every model counts once",
                      isWeighted ? "weighted" : "projected"));
  }

  /// Many files leave out the last 0. The header's count tells those from most that are cut short.
  void closeLastClause() {
    if (static_cast<uint64_t>(declaredClauses_) != clauses_.size() + 1)
      words_.fail(clauseStart_, "this clause does not end with 0");
    if (!endsLine_ && !isPlain_)
      warnOfPlainReading(clauseStart_,
                         "the file ends in this clause without a 0 or a line end, and may be cut short");
    clauses_.push_back({std::exchange(clause_, {})});
  }

  void warnOfPlainReading(std::string_view part, const std::string& message) {
    warnings_.push_back({words_.placeOf(part), message + "; if that is right, load it as \"plain-cnf\""});
  }

  void readHeader() {
    nextLine();
    if (words_.word() != "p" || words_.word() != "cnf")
      words_.failExpecting("the header 'p cnf VARIABLES CLAUSES'");
    variables_ = words_.integer("a number of variables", 0, limits::listLength);
    declaredClauses_ = words_.integer("a number of clauses", 0, INT64_MAX);
    clauseCount_ = words_.lastWord();
    words_.expectLineEnd();
    isQuantified_.resize(variables_ + 1);
  }

  void readQuantifier() {
    std::string_view quantifier = words_.word();
    if (quantifier.size() > 1)
      words_.failExpecting("a quantifier, 'a' or 'e', or a literal");
    if (!clauses_.empty() || !clause_.empty())
      words_.fail(quantifier, "quantifiers must come before the clauses");
    while (int64_t variable = words_.integer("a variable, or the closing 0,", 0, variables_)) {
      if (isQuantified_[variable])
        words_.fail(words_.lastWord(), fmt::format("variable {} is quantified twice", variable));
      isQuantified_[variable] = true;
      quantified_.push_back(variable);
      universal_.push_back(quantifier == "a" ? 1 : 0);
    }
    words_.expectLineEnd();
  }

  void readLiterals() {
    while (!words_.atLineEnd()) {
      int64_t literal = words_.integer("a literal", -variables_, variables_);
      if (++numbers_ > limits::listLength)
        words_.fail(words_.lastWord(),
                    fmt::format("the file has more than the limit of {} numbers", limits::listLength));
      if (clause_.empty())
        clauseStart_ = words_.lastWord();
      if (literal != 0)
        clause_.push_back(literal);
      else
        clauses_.push_back({std::exchange(clause_, {})});
    }
  }

  /// SATLIB's files end with `%` and `0`.
  void readTrailer() {
    do {
      while (!words_.atLineEnd())
        if (std::string_view word = words_.word(); word != "%" && word != "0")
          words_.failExpecting("the end of the file after '%'");
    } while (nextLine());
  }

  WordReader words_;
  bool isPlain_, endsLine_, asksOtherCount_ = false;
  std::vector<Warning> warnings_;
  int64_t variables_ = 0, declaredClauses_ = 0;
  uint64_t numbers_ = 0;
  std::string_view clauseCount_, clauseStart_;
  std::vector<bool> isQuantified_;
  Integers quantified_, universal_, clause_;
  List clauses_;
};

} // namespace

Loaded readDimacs(std::string_view text, const std::string& path, bool isPlain) {
  return DimacsReader(text, path, isPlain).read();
}

} // namespace spc::load
