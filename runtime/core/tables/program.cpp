#include "runtime/core/tables/program.h"

#include "runtime/abi/evaluation_plan.h"

#include <chrono>

namespace spc {

Program::Program(const abi::Image& image)
    : image_(image),
      interface_(abi::deserialise<abi::Interface>({image.interface.data, image.interface.size})),
      field_(interface_.field, *image.fieldOps),
      evaluation_(std::make_unique<abi::EvaluationPlan>(
          abi::deserialise<abi::EvaluationPlan>({image.evaluation.data, image.evaluation.size}))) {
  for (const auto& [storage, widen, scale, dot] : evaluation_->narrowKernels)
    field_.addKernels(
        {storage, function<abi::Kernel>(widen), function<abi::Kernel>(scale), function<abi::Kernel>(dot)});
}

Program::~Program() = default;

std::unique_ptr<Program> Program::inVersion(uint32_t number) const {
  const abi::Image* image = image_.earlier;
  for (uint32_t earlier : interface_.earlierVersions) {
    if (earlier == number)
      return std::make_unique<Program>(*image);
    image = image->earlier;
  }
  return nullptr;
}

void Progress::time(Phase phase, const std::function<void()>& work) {
  auto start = std::chrono::steady_clock::now();
  advance(phase, 0);
  work();
  seconds[static_cast<size_t>(phase)] +=
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

} // namespace spc
