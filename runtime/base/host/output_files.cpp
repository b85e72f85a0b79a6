#include "runtime/base/host/output_files.h"

#include "runtime/base/support/errors.h"

#include <filesystem>

namespace spc::host {
namespace {

/// A terminal or a pipe may well be both read and written.
bool areOneRegularFile(const std::string& first, const std::string& second) {
  std::error_code absent;
  return std::filesystem::is_regular_file(first, absent) &&
         std::filesystem::equivalent(first, second, absent);
}

void requireDistinct(const std::string& output, const std::string& input) {
  if (areOneRegularFile(output, input))
    throw UserError("this file is an input, so it will not be overwritten", output);
}

/// Whether publishing one would lose the other. Streams only add to each other.
bool collide(const OutputFile& first, const OutputFile& second) {
  if (first.isStream() && second.isStream())
    return false;
  return first.destination().path == second.destination().path ||
         areOneRegularFile(first.path(), second.path());
}

} // namespace

void OutputFiles::protect(const std::string& input) {
  for (const OutputFile& file : files_)
    requireDistinct(file.path(), input);
  inputs_.push_back(input);
}

OutputFile& OutputFiles::create(const std::string& path, OutputFile::Access access,
                                OutputFile::Existing existing) {
  for (const std::string& input : inputs_)
    requireDistinct(path, input);
  std::list<OutputFile> added;
  OutputFile& file = added.emplace_back(path, access, existing);
  for (const OutputFile& other : files_)
    if (collide(file, other))
      throw UserError("this file is to be written twice", path);
  files_.splice(files_.end(), added);
  return file;
}

void OutputFiles::publish() {
  // From the steps that are likeliest to fail and can be undone, to those that are neither.
  for (OutputFile& file : files_)
    file.finish();
  for (bool streams : {true, false})
    for (OutputFile& file : files_)
      if (file.isStream() == streams)
        file.publish();
}

} // namespace spc::host
