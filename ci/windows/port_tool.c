/* Stands in for a flash tool or a power switch: port_tool PORT WORD...
 *
 * It takes the port for itself, writes the words to the file `order`, one a line, and holds the port until the check
 * has carried out the order and removed that file. */

#include <stdio.h>
#include <windows.h>

enum { PAUSE_MS = 20, PATIENCE_MS = 20000 };

static int fail(const char *what)
{
    fprintf(stderr, "port_tool: %s (error %lu)\n", what, GetLastError());
    return 1;
}

int main(int count, char **words)
{
    if (count < 3)
        return fail("a port and an order are needed");

    char name[MAX_PATH];
    snprintf(name, sizeof name, "\\\\.\\%s", words[1]);
    HANDLE port = CreateFileA(name, GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING, 0, NULL);
    DCB settings = {.DCBlength = sizeof settings};
    if (port == INVALID_HANDLE_VALUE || !GetCommState(port, &settings))
        return fail("cannot open the port");

    FILE *order = fopen("order.partial", "wb");
    if (!order)
        return fail("cannot write the order");
    for (int index = 2; index < count; index++)
        fprintf(order, "%s\n", words[index]);
    if (fclose(order) != 0 || !MoveFileA("order.partial", "order"))
        return fail("cannot write the order");

    for (int waited = 0; waited < PATIENCE_MS; waited += PAUSE_MS) {
        if (GetFileAttributesA("order") == INVALID_FILE_ATTRIBUTES)
            return 0;
        Sleep(PAUSE_MS);
    }
    return fail("nobody took the order");
}
