#include "runtime/entry/capi/verifier/call.h"

#include "runtime/abi/limbs.h"
#include "runtime/base/host/cpu.h"
#include "runtime/base/host/failure.h"
#include "runtime/base/host/output_file.h"
#include "runtime/base/support/parallel.h"
#include "runtime/data/shape.h"
#include "runtime/data/write.h"

extern "C" const spc::abi::Image spc_image;

namespace spc::capi {
namespace {

/// What the pointers of an spc_result point into.
struct Owner {
  Answer answer;
  std::vector<spc_table> outputs;
  std::string message;
};

const Program& libraryProgram() {
  host::requireCpuFeatures(host::asText({spc_image.cpuFeatures.data, spc_image.cpuFeatures.size}));
  static const Program program(spc_image);
  return program;
}

/// Gives the entries the plainest type that says which integers they are, and returns that.
spc_type convertOutput(const abi::BaseField& field, const abi::OutputSpec& spec, abi::TableData& entries) {
  if (!spec.range || (spec.range->low >= 0 && spec.range->high < field.size()))
    return SPC_WORDS;
  const auto& [low, high] = *spec.range;
  spc_type type = low.fits_slong_p() && high.fits_slong_p() ? SPC_INT64
                  : !abi::isWide(field, spec.range)         ? SPC_RESIDUES
                  : low >= 0 && high.fits_ulong_p()         ? SPC_UINT64
                                                            : SPC_INTEGERS;
  if (type == SPC_RESIDUES)
    return type;
  data::OutputTable output(field, spec, entries);
  uint64_t count = data::entryCount(spec.shape);
  unsigned bytes = type == SPC_INTEGERS ? abi::integerBytesOf(*spec.range) : sizeof(uint64_t);
  WritableBuffer integers(count * bytes);
  for (uint64_t position = 0; position < count; ++position) {
    data::Number number = output.number(position);
    if (type != SPC_INTEGERS) {
      integers.as<uint64_t>()[position] = number.negative ? -number.small : number.small;
      continue;
    }
    mpz_class bits = number.value();
    mpz_fdiv_r_2exp(bits.get_mpz_t(), bits.get_mpz_t(), 8 * mp_bitcnt_t{bytes});
    abi::writeWord(bits, integers.data() + position * bytes, bytes);
  }
  entries.words = integers;
  return type;
}

void fill(spc_result& result, Owner& owner, const abi::Interface& interface) {
  Answer& answer = owner.answer;
  for (size_t output = 0; output < answer.outputs.size(); ++output) {
    const abi::OutputSpec& spec = interface.outputs[output];
    spc_type type = convertOutput(interface.field.programField(), spec, answer.outputs[output]);
    owner.outputs.push_back({spec.name.c_str(), type, answer.outputs[output].words.data(),
                             data::entryCount(spec.shape), nullptr});
  }
  result = {"",
            answer.proof.data(),
            answer.proof.size(),
            owner.outputs.data(),
            owner.outputs.size(),
            answer.securityBits,
            &owner};
}

} // namespace

spc_status call(unsigned threads, spc_result* result,
                const std::function<Answer(const Program&)>& work) noexcept try {
  if (result == nullptr)
    return SPC_INVALID;
  *result = {.message = "out of memory"};
  auto* owner = new Owner;
  result->owner = owner;
  try {
    const Program& program = libraryProgram();
    // Asking for more threads than cores would change a setting of the whole process.
    withThreads(threads == 0 ? availableThreads() : std::min(threads, availableThreads()),
                [&] { owner->answer = work(program); });
    fill(*result, *owner, program.interface());
    return SPC_OK;
  } catch (...) {
    static constexpr spc_status statuses[] = {SPC_REJECTED, SPC_FALSE, SPC_INVALID, SPC_OUT_OF_MEMORY,
                                              SPC_INTERNAL};
    host::Failure failure = host::currentFailure();
    owner->message = failure.reason();
    result->message = owner->message.c_str();
    return statuses[static_cast<size_t>(failure.kind)];
  }
} catch (...) {
  return SPC_OUT_OF_MEMORY;
}

void release(spc_result* result) noexcept {
  if (result == nullptr)
    return;
  delete static_cast<Owner*>(result->owner);
  *result = {.message = ""};
}

} // namespace spc::capi
