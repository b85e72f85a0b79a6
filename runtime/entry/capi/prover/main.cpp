#include "runtime/argument/prover/prove.h"
#include "runtime/argument/prover/secret_file.h"
#include "runtime/entry/capi/verifier/call.h"

using namespace spc;

extern "C" spc_status spc_prove(const spc_table* tables, size_t count, unsigned threads, spc_result* result) {
  auto work = [&](const Program& program) -> capi::Answer {
    capi::Arguments arguments(program.interface(), tables, count);
    argument::Openings openings;
    for (const auto& [name, table] : arguments.attachments(SPC_SECRET_FILE)) {
      auto file = std::make_shared<argument::SecretFile>(static_cast<const char*>(table.data));
      openings[name] = {file->secret(), std::bind_front(&argument::SecretFile::spend, file)};
    }
    Progress progress;
    auto checkDemands = [&](const Outputs& outputs) {
      if (auto unmet = arguments.unmetDemand(outputs))
        throw FalseStatement(*unmet, {});
    };
    argument::Proved proved =
        argument::prove(program, arguments.inputs(false), openings, progress, checkDemands);
    return {std::move(proved.proof), std::move(proved.outputs), proved.securityBits};
  };
  return capi::call(threads, result, std::cref(work));
}
