#include "runtime/abi/evaluation_plan.h"
#include "runtime/abi/printed.h"
#include "runtime/core/evaluation/evaluator.h"
#include "runtime/core/tables/padding.h"
#include "runtime/data/document.h"
#include "runtime/entry/cli/common/eval_verb.h"

#include <unistd.h>

/// Only a program that prints tables defines it.
extern "C" [[gnu::weak]] const spc::abi::Image spc_printed_image;

namespace spc::cli {
namespace {

/// An index out of range, for instance, still gives some entry.
void warnOfArbitraryValues(TableStore& store, const Progress& progress) {
  auto warn = [](const auto& cause) {
    console::printError(
        data::Warning{.message = abi::printedInVain + std::string(cause.what()), .place = cause.place}
            .render());
  };
  try {
    CipherRandom random;
    store.drawChallenges(random);
    Evaluator evaluator(store, progress);
    for (bool withChallenges : {false, true})
      evaluator.checkAsserts(withChallenges);
  } catch (const FalseStatement& falsehood) {
    warn(falsehood);
  } catch (const UserError& fault) {
    warn(fault);
  }
}

} // namespace

void printTables(Session& session, const Inputs& inputs) {
  if (&spc_printed_image == nullptr)
    return;
  session.hideProgress();
  Program program(spc_printed_image);
  std::optional<TableStore> store;
  data::Writer out(console::printError);
  for (size_t at = 0; at < program.interface().outputs.size(); ++at) {
    const abi::OutputSpec& spec = program.interface().outputs[at];
    abi::TableId table = program.evaluation().outputs[at];
    std::string_view text = spec.name;
    size_t mark = text.find(abi::printedTable);
    out << text.substr(0, mark);
    try {
      if (!store)
        store.emplace(program, inputs);
      Evaluator(*store, session.progress()).require(table);
      abi::TableData entries = spellingsOf(program.evaluation().tables[table].axes, (*store)[table]);
      data::writeNested(out, {program.interface().field.programField(), spec, entries},
                        isatty(STDERR_FILENO) != 0 ? data::Nesting::ShortText : data::Nesting::Text);
    } catch (const UserError&) {
      // A hint has failed half way. The evaluation of the program itself reports that, if it matters.
      store.reset();
      out << "(no value)";
    }
    out << text.substr(mark + 1);
  }
  out.flush();
  if (!program.evaluation().assertions.empty())
    warnOfArbitraryValues(store ? *store : store.emplace(program, inputs), session.progress());
}

} // namespace spc::cli
