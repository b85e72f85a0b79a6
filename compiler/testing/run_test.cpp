#include "compiler/testing/run_test.h"

#include "compiler/gates/falsehood.h"
#include "compiler/ir/analysis.h"
#include "compiler/plan/forms/circuit_forms.h"
#include "runtime/abi/limbs.h"
#include "runtime/abi/printed.h"
#include "runtime/data/write.h"

#include <fmt/core.h>

namespace spc::testing {
namespace {

using syntax::Diagnostic;

/// A test reads a table that only a data file can fill.
struct NoData {
  ir::TableId table;
};

/// The tables of one trial, on the data that its test gives.
class Evaluation {
public:
  Evaluation(const elaborate::Trial& trial, const syntax::Sources& sources)
      : trial_(trial), circuit_(trial.circuit), sources_(sources), network_(circuit_),
        unroller_(circuit_, network_,
                  {[this](ir::TableId table, uint64_t position) { return supply(table, position); }}) {}

  /// Without `hasValues`, only the lines that have no tables.
  std::string printed(bool hasValues) {
    std::string text;
    for (size_t at = trial_.firstPrint; at < trial_.prints.size(); ++at) {
      const elaborate::PrintedLine& line = trial_.prints[at];
      if (!hasValues && !line.outputs.empty())
        continue;
      for (size_t part = 0; part < line.outputs.size(); ++part)
        text += line.texts[part] + show(circuit_.outputs[line.outputs[part]]);
      text += line.texts.back() + "\n";
    }
    return text;
  }

  /// A warning if one of these asserts is false, or else nothing.
  std::string warnOfArbitraryValues(const std::vector<ir::Assertion>& assertsOfPrints) {
    for (const ir::Assertion& assertion : assertsOfPrints) {
      std::optional<gates::Falsehood> falsehood;
      // What has no value is printed as that.
      if (assertion.difference >= trial_.firstTable)
        attempt(assertion.difference, [&] { falsehood = gates::checkAssertion(unroller_, assertion); });
      if (!falsehood)
        continue;
      Diagnostic warning =
          diagnose(falsehood->location, abi::printedInVain + falsehood->message, assertion.difference);
      warning.severity = syntax::Severity::Warning;
      return warning.render(false);
    }
    return {};
  }

  enum class Part : uint8_t { Above, Own };

  /// The first reason for which the trial's own statement is false, or the one above it. A hint without a
  /// value is none, but if there is no reason either, it is left in `fault`, as is anything else that stops
  /// the evaluation.
  std::optional<Diagnostic> findFalsehood(Part part) {
    std::optional<Diagnostic> found;
    auto check = [&](ir::TableId table, const std::function<std::optional<gates::Falsehood>()>& test) {
      if (found || (table < trial_.firstTable) != (part == Part::Above))
        return;
      std::optional<Diagnostic> stop = attempt(table, [&] {
        if (std::optional<gates::Falsehood> falsehood = test())
          found = diagnose(falsehood->location, falsehood->message, table);
      });
      fault = fault ? fault : stop;
    };
    for (const auto& given : trial_.data)
      check(given.first, [&] { return checkData(given.first); });
    for (const ir::Assertion& assertion : circuit_.assertions)
      check(assertion.difference, [&] { return gates::checkAssertion(unroller_, assertion); });
    for (ir::TableId id = 0; id < circuit_.tables.size(); ++id)
      check(id, [&] { return gates::checkRange(unroller_, id); });
    // An output is checked against nothing, but it must have a value.
    for (const ir::Output& output : circuit_.outputs)
      if (part == Part::Own)
        check(output.table, [&] {
          entriesOf(output);
          return std::nullopt;
        });
    return found;
  }

  std::optional<Diagnostic> fault;

private:
  /// Gives what stopped the work, if anything did.
  std::optional<Diagnostic> attempt(ir::TableId table, const std::function<void()>& work) const try {
    work();
    return std::nullopt;
  } catch (const gates::FaultyHint& hint) {
    return diagnose(circuit_.tables[hint.table].location, hint.what(), hint.table);
  } catch (const gates::TooLarge& excess) {
    return diagnose(circuit_.tables[table].location,
                    fmt::format("this test is too large: evaluating it takes {}", excess.what()), table);
  } catch (const NoData& missing) {
    const ir::Definition& input = circuit_.tables[missing.table];
    Diagnostic diagnostic =
        diagnose(input.location, fmt::format("the test reads '{}', which has no data", input.name), table);
    diagnostic.help = "declare a table inside the test, with its data after '='";
    return diagnostic;
  }

  Diagnostic diagnose(const ir::Location& at, std::string message, ir::TableId table) const {
    auto calls = trial_.calls.find(table);
    Diagnostic diagnostic{sources_.locate(at.file, {at.line, at.column}), std::move(message)};
    for (const syntax::Note& call : calls != trial_.calls.end() ? calls->second : std::vector<syntax::Note>{})
      if (call.span.source != diagnostic.span.source || call.span.begin != diagnostic.span.begin)
        diagnostic.notes.push_back(call);
    return diagnostic;
  }

  bool isGivenIntegers(ir::TableId table) const {
    return circuit_.tables[trial_.data.at(table)].body->type == ir::Type::Integer;
  }

  /// An integer or a spelling.
  mpz_class given(ir::TableId table, uint64_t position) {
    if (!trial_.data.contains(table))
      throw NoData{table};
    return unroller_.element(trial_.data.at(table), position).constant.number;
  }

  mpz_class supply(ir::TableId table, uint64_t position) {
    if (const std::optional<ir::Range>& type = circuit_.tables[table].wideType) {
      uint64_t limbs = circuit_.tables[table].axes.back().size;
      mpz_class entry = std::clamp(given(table, position / limbs), type->low, type->high);
      return ((entry - type->low) >> position % limbs * abi::limbBitsOf(circuit_.field)) &
             circuit_.tables[table].range->high;
    }
    mpz_class value = given(table, position);
    if (uint64_t bound = circuit_.tables[table].indexBound; bound != 0)
      return value >= 0 && value < bound ? value : 0; // `checkData` reports it.
    return isGivenIntegers(table) ? circuit_.field.fromInteger(value) : value;
  }

  /// As a data file's reader would.
  std::optional<gates::Falsehood> checkData(ir::TableId id) {
    const ir::Definition& table = circuit_.tables[id];
    std::optional<ir::Range> range =
        table.indexBound != 0 ? ir::Range{0, table.indexBound - 1} : table.type();
    for (uint64_t position = 0, count = range ? unroller_.entryCount(trial_.data.at(id)) : 0;
         position < count; ++position) {
      mpz_class value = given(id, position);
      if (!isGivenIntegers(id) && !table.wideType)
        value = plan::typeOf(range)->integerOf(circuit_.field, value);
      if (!range->holds(value))
        return gates::Falsehood{table.location,
                                fmt::format("{} is {}, which is not in {}",
                                            gates::entryName(table.name, table.shape, position),
                                            value.get_str(), plan::typeOf(range)->toString())};
    }
    return std::nullopt;
  }

  abi::TableData entriesOf(const ir::Output& output) {
    unsigned wordBytes = circuit_.field.wordBytes();
    Bytes words;
    for (uint64_t position = 0, count = unroller_.entryCount(output.table); position < count; ++position) {
      words.resize(words.size() + wordBytes);
      abi::writeWord(unroller_.element(output.table, position).constant.number, &words[position * wordBytes],
                     wordBytes);
    }
    WritableBuffer buffer(words.size());
    std::ranges::copy(words, buffer.data());
    return {buffer};
  }

  std::string show(const ir::Output& output) {
    std::string text;
    std::optional<Diagnostic> stop = attempt(output.table, [&] {
      abi::OutputSpec spec{.shape = output.shape, .range = plan::typeOf(output.range)};
      abi::TableData entries = entriesOf(output);
      data::Writer out([&](std::string_view piece) { text += piece; });
      data::writeNested(out, {circuit_.field, spec, entries}, data::Nesting::Text);
      out.flush();
    });
    return stop ? "(no value)" : text;
  }

  const elaborate::Trial& trial_;
  const ir::Circuit& circuit_;
  const syntax::Sources& sources_;
  gates::Network network_;
  gates::Unroller unroller_;
};

/// Whether it compiles.
bool elaborateTrial(const elaborate::TestSuite& suite, elaborate::Trial& trial, Verdict& verdict) {
  syntax::Diagnostics diagnostics;
  bool compiles = suite.run(trial, diagnostics);
  for (const Diagnostic& diagnostic : diagnostics.all())
    if (diagnostic.severity == syntax::Severity::Error)
      verdict.failures.report(diagnostic);
  return compiles;
}

/// Why a trial without prints fails its test, if it does.
std::optional<Diagnostic> judge(const elaborate::Trial& trial, const syntax::Sources& sources) {
  // The elaborator takes the asserts and types above a test as known, and drops checks that follow from them.
  // Those that need the program's inputs cannot be tried, and are no fault.
  if (!trial.refutation)
    if (std::optional<Diagnostic> falsehood =
            Evaluation(trial, sources).findFalsehood(Evaluation::Part::Above))
      return falsehood;
  Evaluation evaluation(trial, sources);
  if (std::optional<Diagnostic> falsehood = evaluation.findFalsehood(Evaluation::Part::Own))
    return trial.refutation ? std::nullopt : falsehood;
  if (evaluation.fault || !trial.refutation)
    return evaluation.fault;
  return Diagnostic{trial.refute, "the statement of this 'refute' is true" +
                                      (trial.iteration.empty() ? "" : ", " + trial.iteration)};
}

/// Adds to the verdict, and gives how many `refute` blocks the test reached.
unsigned runTrial(const elaborate::TestSuite& suite, elaborate::Trial trial, const syntax::Sources& sources,
                  Verdict& verdict) {
  elaborate::Trial printing = trial;
  printing.runsPrints = true;
  // The top level has no data, and a circuit that did not compile may be unfinished.
  bool hasValues = elaborateTrial(suite, printing, verdict) && trial.test != nullptr;
  Evaluation shown(printing, sources);
  verdict.printed += shown.printed(hasValues);
  if (!hasValues)
    return 0;
  // The arguments of `print` may make asserts, which must not change the verdict.
  bool hasPrinted = !printing.prints.empty();
  if (hasPrinted) {
    if (!elaborateTrial(suite, trial, verdict))
      return 0;
    verdict.printed +=
        shown.warnOfArbitraryValues(elaborate::assertsOfPrints(printing.circuit, trial.circuit));
  }
  if (std::optional<Diagnostic> failure = judge(hasPrinted ? trial : printing, sources))
    verdict.failures.report(*failure);
  return printing.refutesReached;
}

} // namespace

Verdict runTest(const elaborate::TestSuite& suite, const ast::Statement* test,
                const syntax::Sources& sources) {
  Verdict verdict{.failures = suite.errorsIn(test)};
  if (verdict.failures.hasErrors())
    return verdict;
  unsigned refutes = runTrial(suite, {.test = test}, sources, verdict);
  for (unsigned refutation = 0; refutation < refutes && !verdict.failures.hasErrors(); ++refutation)
    runTrial(suite, {.test = test, .refutation = refutation}, sources, verdict);
  return verdict;
}

} // namespace spc::testing
