// Package store is a server's tables on disk, in one bbolt file. The store cannot read what it
// holds, and knows nothing of the other servers.
//
// # Format 1
//
// Numbers are big-endian, and one in brackets is a length in bytes. T is the owner's public key and
// then the table's ID, and S is a segment. What is sealed is encrypted and authenticated by the client.
//
//	meta/format          the format, in decimal
//	meta/name            the store's name, 32 random bytes
//	tables/T/record      a Record of tables.proto, and its CRC-32
//	tables/T/S/size      what the segment counts towards the cap (8)
//	tables/T/S/b…/data   a block of shares, of up to 512 KiB; the b is followed by the column (4) and the block (4)
//	tables/T/S/n…/data   a sealed note on a column (4): its power of ten, its largest value and its empty rows, padded
//	tables/T/S/l/data    a sealed note with each row's line number in the uploaded file
//	spare/data           zeros, which are given up to delete a table on a full disk
//	damaged/…            buckets with damaged pages, which nothing reads and the cap does not count; the next deletion overwrites them
//
// A record holds the table's sealed manifest. That is JSON with its own format, a count of the uploads
// and deletions, the name, the columns, the scheme, each segment's ID, rows and key, hashes of the rows and the
// file of each upload, and the first 8 bytes of the IDs that repairs and deletions have removed. Row r of column c
// has the label c:r in its segment, both from 0. An empty cell is stored as 0.
package store
