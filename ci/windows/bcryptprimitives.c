/* Rust's standard library takes its random numbers from ProcessPrng, which Wine 8 lacks. Never ship this to Windows. */

#include <windows.h>

#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T count)
{
    return count <= MAXDWORD && RtlGenRandom(bytes, (ULONG)count);
}
