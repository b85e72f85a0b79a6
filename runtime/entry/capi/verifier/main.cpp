// The linker gives each of these functions the program's own prefix.
#include "runtime/argument/verifier/verify.h"
#include "runtime/entry/capi/verifier/call.h"

using namespace spc;

extern "C" spc_status spc_verify(const spc_table* tables, size_t count, const void* proof, size_t proofBytes,
                                 unsigned threads, spc_result* result) {
  auto work = [&](const Program& program) -> capi::Answer {
    if (proof == nullptr && proofBytes != 0)
      throw UserError("`proof` is NULL");
    capi::Arguments arguments(program.interface(), tables, count);
    argument::Commitments commitments;
    for (const auto& [name, table] : arguments.attachments(SPC_COMMITMENT)) {
      const auto* bytes = static_cast<const uint8_t*>(table.data);
      commitments[name].assign(bytes, bytes + table.count);
    }
    Progress progress;
    argument::Accepted accepted =
        argument::verify(program, arguments.inputs(true), commitments,
                         {static_cast<const uint8_t*>(proof), proofBytes}, progress);
    if (auto unmet = arguments.unmetDemand(accepted.outputs))
      throw Rejection(*unmet);
    return {{}, std::move(accepted.outputs), accepted.securityBits};
  };
  return capi::call(threads, result, std::cref(work));
}

extern "C" void spc_release(spc_result* result) noexcept { capi::release(result); }
