#pragma once

#include "runtime/abi/image.h"
#include "runtime/abi/interface.h"
#include "runtime/core/algebra/element.h"

#include <functional>
#include <map>

namespace spc {

namespace abi {
struct EvaluationPlan;
}

/// A compiled program, opened. It never changes, so threads may share it.
class Program {
public:
  explicit Program(const abi::Image& image);
  ~Program();

  const abi::Interface& interface() const { return interface_; }
  const Field& field() const { return field_; }
  const abi::EvaluationPlan& evaluation() const { return *evaluation_; }
  ByteSpan protocolPlan() const { return {image_.protocol.data, image_.protocol.size}; }
  ByteSpan schedule() const { return {image_.schedule.data, image_.schedule.size}; }
  /// The same program in an earlier proof version, which can only verify. Null if the build lacks it.
  std::unique_ptr<Program> inVersion(uint32_t number) const;

  template <class Signature>
  Signature function(abi::FunctionId id) const {
    return reinterpret_cast<Signature>(image_.functions[id]);
  }

private:
  const abi::Image& image_;
  abi::Interface interface_;
  Field field_;
  std::unique_ptr<abi::EvaluationPlan> evaluation_;
};

/// By name. Each has its InputSpec's shape and holds values in range; the callee may overwrite them.
using Inputs = std::map<std::string, abi::TableData>;
/// In the order of Interface::outputs.
using Outputs = std::vector<abi::TableData>;

enum class Phase { Load, Bind, Evaluate, Commit, Sumcheck, Open, Count };

/// Where a run spends its time, and how far it has come.
struct Progress {
  std::array<double, static_cast<size_t>(Phase::Count)> seconds{};
  /// If set, is called on the calling thread as a phase advances, with its share done.
  std::function<void(Phase, double)> report;

  void advance(Phase phase, double share) const {
    if (report)
      report(phase, share);
  }
  /// Runs `work` and adds its time to the phase.
  void time(Phase phase, const std::function<void()>& work);
};

} // namespace spc
