#include "test/unit/argument/subject.h"

#include "compiler/integers/fractions.h"
#include "compiler/passes/pipeline.h"
#include "runtime/core/tables/padding.h"
#include "test/support/opt/source.h"

#include <fstream>

namespace spc::test {
namespace {

class Dice : public Random {
public:
  Dice(Coins coins, uint64_t stream)
      : coins_(std::move(coins)), cipher_(Sha256().addNumber(coins_.seed).finish(), stream) {}

  void bytes(std::span<uint8_t> out) override {
    if (coins_.seed == 0)
      std::ranges::fill(out, 0);
    else
      cipher_.bytes(out);
  }

  void fill(const WritableTable& table) override {
    cipher_.fill(table);
    if (coins_.choose)
      coins_.choose(drawn_, table);
    drawn_ += table.size();
  }

private:
  Coins coins_;
  CipherRandom cipher_;
  size_t drawn_ = 0;
};

std::unique_ptr<Dice> verifierDice(const std::optional<Coins>& coins) {
  return coins ? std::make_unique<Dice>(*coins, 0) : nullptr;
}

class Player : public argument::Conduct {
public:
  explicit Player(const Play& play) : play_(play), verifier_(verifierDice(play.coins)) {}

  Random& random(Draw draw) override {
    Coins own{draw == Draw::Salts ? play_.seed * play_.saltSeed : play_.seed};
    if (play_.onDraw)
      own.choose = [this, draw](size_t, const WritableTable& table) { play_.onDraw(draw, table); };
    return dice_.try_emplace(draw, own, static_cast<uint64_t>(draw) + 1).first->second;
  }
  Random* coins() override { return verifier_.get(); }
  bool checksAsserts() const override { return false; }
  bool grinds() const override { return play_.grinds; }

  void alter(abi::TableId id, const Table& table) override {
    if (play_.onTable)
      play_.onTable(id, WritableTable::reclaim(table));
  }
  void alter(Said kind, Element& value) override {
    if (play_.onSaid)
      play_.onSaid(kind, said_[kind]++, value);
  }
  void alter(Stage stage, Place place, Table& table) override {
    if (!play_.onStage)
      return;
    WritableTable copy = table.clone();
    play_.onStage(stage, place, copy);
    table = copy;
  }

private:
  const Play& play_;
  std::unique_ptr<Dice> verifier_;
  std::map<Draw, Dice> dice_;
  std::map<Said, size_t> said_;
};

/// The same code under another plan.
struct Replanned {
  Replanned(const abi::Image& original, const abi::ArgumentPlan& plan, const abi::Interface& interface)
      : planBytes(abi::serialise(plan)), interfaceBytes(abi::serialise(interface)), image(original) {
    image.protocol = {planBytes.data(), planBytes.size()};
    image.interface = {interfaceBytes.data(), interfaceBytes.size()};
    program.emplace(image);
  }

  Bytes planBytes, interfaceBytes;
  abi::Image image;
  std::optional<Program> program;
};

plan::Plan planCircuit(const ir::Circuit& circuit, const Build& build) {
  return plan::planArgument(passes::lowerForArgument(circuit, {build.optimise}), build.plan, build.tuning);
}

testing::AssertionResult unexpected(const Failures& failures) {
  testing::AssertionResult result = testing::AssertionFailure() << failures.size() << " checks fail";
  for (const argument::Refusal& failure : failures)
    result << "\n  " << failure.what();
  return result;
}

} // namespace

plan::Plan planSource(const std::string& source, const Build& build) {
  return planCircuit(elaborateSource(source), build);
}

ir::Circuit withFractions(const std::string& source) {
  ir::Circuit circuit = elaborateSource(source);
  ir::Builder build(circuit);
  std::vector<integers::Fractions> parts;
  for (size_t id = 1; id < circuit.tables.size(); ++id) {
    const ir::Definition &above = circuit.tables[id - 1], &below = circuit.tables[id];
    if (below.name.starts_with("below"))
      parts.push_back(
          {below.indices, build.substitute(above.body, above.indices, below.indices), below.body});
  }
  integers::assertZeroSum(build, parts, {});
  return circuit;
}

std::string sourceOf(const std::string& name) {
  std::ifstream file(SPC_PROGRAMS "/" + name + ".spc");
  SPC_ASSERT(file.is_open());
  return {std::istreambuf_iterator<char>(file), {}};
}

Subject::Subject(const std::string& source, const Build& build) : Subject(elaborateSource(source), build) {}

Subject::Subject(const ir::Circuit& circuit, const Build& build)
    : code_(std::make_shared<LoadedProgram>(planCircuit(circuit, build), build.code)),
      program_(code_, &code_->program()),
      plan_(abi::deserialise<abi::ArgumentPlan>(program_->protocolPlan())) {
  for (const abi::InputSpec& input : program_->interface().inputs) {
    std::vector<mpz_class>& values = entries[input.name];
    for (uint64_t i = 0, count = entryCount(input.shape); i < count; ++i) {
      uint64_t value = 3 + (i * i + 4 * i) % 13;
      if (field().spec().subfield && input.indexBound == 0)
        value &= lowMask(field().spec().programField().bits());
      values.emplace_back(input.indexBound != 0        ? value % input.indexBound
                          : input.sparse && i % 7 != 1 ? 0
                                                       : value);
    }
  }
}

Subject Subject::with(const std::function<void(abi::ArgumentPlan&, abi::Interface&)>& edit) const {
  Subject edited = *this;
  abi::Interface interface = program_->interface();
  edit(edited.plan_, interface);
  auto replanned = std::make_shared<Replanned>(code_->image(), edited.plan_, interface);
  edited.program_ = {replanned, &*replanned->program};
  return edited;
}

Subject Subject::shrunk(unsigned depth) const {
  constexpr uint32_t queries = 3;
  auto levelOf = [](uint8_t rowBits, uint64_t columns, uint64_t blinders) {
    auto codeBits = static_cast<uint8_t>(std::max(ceilLog2(columns + blinders) + 1, 4U));
    return abi::Level{rowBits, columns, blinders, codeBits, queries};
  };
  return with([&](abi::ArgumentPlan& plan, abi::Interface&) {
    if (plan.padSize != 0)
      plan.padOpening.levels = {levelOf(0, plan.padSize, queries)};
    for (abi::Tree& tree : plan.trees) {
      tree.opening = {};
      for (unsigned level = 0; level < depth; ++level)
        tree.opening.levels.push_back(levelOf(1, powerOfTwo(tree.committedBits() - 1 - level),
                                              level == 0 && plan.padSize != 0 ? queries : 0));
    }
  });
}

Subject Subject::carrying(unsigned depth) const {
  return shrunk(depth).with([&](abi::ArgumentPlan& plan, abi::Interface&) {
    abi::OpeningPlan& opening = plan.trees[0].opening;
    plan.padOpening = {};
    opening.carriesPad = true;
    opening.keptBlocks = {{.first = 0, .count = opening.levels.back().columns}};
    ++opening.levels[0].blinders;
    uint64_t columns =
        std::max(opening.levels.back().columns, (plan.padSize + lowMask(depth - 1)) >> (depth - 1));
    for (unsigned index = depth; index-- > 0; columns *= 2) {
      abi::Level& level = opening.levels[index];
      level.columns = columns;
      level.codeBits = std::max(ceilLog2(level.messageLength()) + 1, 4U);
    }
  });
}

void Subject::publish(const std::string& name, uint64_t proofs) {
  argument::Published published = argument::commit(program(), name, inputs().at(name), proofs);
  commitments[name] = published.commitment;
  openings[name] = {published.secret, [](uint64_t, uint64_t) {}};
}

abi::TableId Subject::table(const std::string& name) const {
  const std::vector<abi::TablePlan>& tables = program_->evaluation().tables;
  auto found = std::ranges::find(tables, name, &abi::TablePlan::name);
  SPC_ASSERT(found != tables.end());
  return found - tables.begin();
}

argument::Proved Subject::prove(const Play& play) const {
  Progress progress;
  Player player(play);
  return argument::prove(program(), inputs(), openings, progress, player);
}

std::optional<Check> Subject::verdict(ByteSpan proof, const std::optional<Coins>& coins) const {
  Progress progress;
  std::unique_ptr<Dice> dice = verifierDice(coins);
  argument::Transcript transcript(field(), proof, dice.get());
  try {
    argument::verify(program(), publicInputs(), commitments, transcript, progress);
  } catch (const argument::Refusal& refusal) {
    return refusal.check;
  }
  return std::nullopt;
}

Failures Subject::audit(ByteSpan proof, const std::optional<Coins>& coins) const {
  Progress progress;
  std::unique_ptr<Dice> dice = verifierDice(coins);
  Auditor auditor(field(), proof, dice.get());
  try {
    argument::verify(program(), publicInputs(), commitments, auditor, progress);
  } catch (const argument::Refusal& refusal) {
    auditor.failures.push_back(refusal);
  }
  EXPECT_EQ(verdict(proof, coins),
            auditor.failures.empty() ? std::nullopt : std::optional(auditor.failures[0].check));
  return auditor.failures;
}

std::vector<size_t> Subject::draws() const {
  std::vector<size_t> starts;
  verdict(prove({.coins = Coins{}}).proof,
          Coins{.choose = [&](size_t before, const Table&) { starts.push_back(before); }});
  return starts;
}

const Subject& example(const std::string& name, bool optimise, plan::ZeroKnowledge zeroKnowledge) {
  static std::map<std::tuple<std::string, bool, plan::ZeroKnowledge>, Subject> compiled;
  Build build{optimise};
  build.plan.zeroKnowledge = zeroKnowledge;
  return compiled.try_emplace({name, optimise, zeroKnowledge}, sourceOf(name), build).first->second;
}

testing::AssertionResult failsNone(const Failures& failures) {
  return failures.empty() ? testing::AssertionSuccess() : unexpected(failures);
}

testing::AssertionResult failsOnly(const Failures& failures, Check check, const std::string& place) {
  bool isSo = failures.size() == 1 && failures[0].check == check &&
              std::string(failures[0].what()).find(place) != std::string::npos;
  return isSo ? testing::AssertionSuccess() : unexpected(failures);
}

} // namespace spc::test
