#ifndef SPC_TYPES_H
#define SPC_TYPES_H

/* The C interface of programs built with `spc build --library`. Any number of threads may call the
   functions at once. They print nothing, install no signal handler, and keep no pointer that they
   are given. `threads` limits the threads of one call, and 0 means the cores available. */

#include <stddef.h>
#include <stdint.h>

typedef enum spc_status {
  SPC_OK = 0,
  /* The proof is rejected. */
  SPC_REJECTED = 1,
  /* An argument or a table is bad, or this CPU cannot run the program. */
  SPC_INVALID = 2,
  /* An assert does not hold, so there is no proof. */
  SPC_FALSE = 3,
  SPC_OUT_OF_MEMORY = 4,
  /* A bug in spc. */
  SPC_INTERNAL = 5
} spc_status;

typedef enum spc_type {
  /* `count` integers, whose magnitudes are less than the field's size. Those of a typed table lie in its
     range instead. */
  SPC_INT64 = 1,
  SPC_UINT64 = 2,
  /* `count` non-negative, little-endian integers of PROGRAM_WORD_BYTES bytes each. */
  SPC_WORDS = 3,
  /* The `count` bytes of a committed table's .commitment file. */
  SPC_COMMITMENT = 4,
  /* The path of a committed table's .secret file, as a C string. Each proof updates the file. */
  SPC_SECRET_FILE = 5,
  /* Like SPC_WORDS, but each word is a remainder modulo the field's size. In a typed table it stands for the
     one integer of the range that leaves it. This is not for a wide table, whose range has more integers than
     the field has elements. */
  SPC_RESIDUES = 6,
  /* For a typed table: `count` little-endian integers in two's complement, of PROGRAM_BYTES_name bytes each.
   */
  SPC_INTEGERS = 7
} spc_type;

/* A table's entries in row-major order. A scalar has one. */
typedef struct spc_table {
  const char* name;
  spc_type type;
  const void* data;
  size_t count;
  /* NULL if `data` holds every entry. Otherwise the increasing row-major positions of the `count`
     entries that it holds, and the others are zero. */
  const uint64_t* positions;
} spc_table;

/* Its pointers are good until it is released. */
typedef struct spc_result {
  /* Why the call failed, or "". Never NULL after a call. */
  const char* message;
  /* From a prover. */
  const uint8_t* proof;
  size_t proof_bytes;
  /* In the program's order, as SPC_WORDS, with non-negative representatives even if signed. A typed output
     whose range starts below zero or ends beyond the field comes as SPC_INT64 if that holds the range, and
     otherwise as SPC_RESIDUES. A wide one comes as the first of SPC_INT64, SPC_UINT64 and SPC_INTEGERS that
     holds its range. */
  const spc_table* outputs;
  size_t output_count;
  double security_bits;
  void* owner;
} spc_result;

#endif
