#include "exec/sysfs.h"

#include "exec/node.h"

#include <stdio.h>
#include <string.h>

#define SLOT "0000:00:02.0"
#define PCI_ROOT "sys/devices/pci0000:00"
#define PCI_DEVICE PCI_ROOT "/" SLOT
#define DRIVER "sys/bus/pci/drivers/crtmcu"
#define CARD PCI_DEVICE "/drm/card0"

enum { DRM_MAJOR = 226, FIRST_CONNECTOR_ID = 32 };

/* These are the IDs of the generic VGA card of emulators, for which no client has special code. */
enum { VENDOR = 0x1234, PRODUCT = 0x1111, CLASS_VGA = 0x030000 };

typedef struct name {
    char text[128];
} name;

/* Links the present folder with its subsystem, whose devices are listed in `list`. */
static void join_subsystem(tree *files, const char *subsystem, const char *list)
{
    tree listing = *files;
    tree_enter(&listing, "%s", list);
    tree_link_within(&listing, strrchr(files->folder, '/') + 1, files->folder);
    files->has_failed = listing.has_failed;
    tree_link_within(files, "subsystem", subsystem);
}

static void add_pci_device(tree *files)
{
    char modalias[64];
    snprintf(modalias, sizeof modalias, "pci:v%08Xd%08Xsv00000000sd00000000bc03sc00i00", VENDOR,
             PRODUCT);
    tree_enter(files, PCI_ROOT);
    tree_text(files, "uevent", "%s", "");
    tree_enter(files, DRIVER);
    tree_link_within(files, SLOT, PCI_DEVICE);
    tree_link_within(files, "module", "sys/module/crtmcu");
    tree_enter(files, PCI_DEVICE);
    join_subsystem(files, "sys/bus/pci", "sys/bus/pci/devices");
    tree_link_within(files, "driver", DRIVER);
    tree_text(files, "class", "0x%06x\n", CLASS_VGA);
    tree_text(files, "vendor", "0x%04x\n", VENDOR);
    tree_text(files, "device", "0x%04x\n", PRODUCT);
    tree_text(files, "subsystem_vendor", "0x0000\n");
    tree_text(files, "subsystem_device", "0x0000\n");
    tree_text(files, "revision", "0x00\n");
    tree_text(files, "boot_vga", "1\n");
    tree_text(files, "enable", "1\n");
    tree_text(files, "modalias", "%s\n", modalias);
    tree_text(files, "uevent",
              "DRIVER=crtmcu\nPCI_CLASS=%X\nPCI_ID=%04X:%04X\nPCI_SUBSYS_ID=0000:0000\n"
              "PCI_SLOT_NAME=" SLOT "\nMODALIAS=%s\n",
              CLASS_VGA, VENDOR, PRODUCT, modalias);
}

void sysfs_add_card(tree *files)
{
    tree_enter(files, "sys/module/crtmcu");
    tree_enter(files, "sys/module/i2c_dev");
    add_pci_device(files);
    tree_enter(files, CARD);
    join_subsystem(files, "sys/class/drm", "sys/class/drm");
    tree_link_within(files, "device", PCI_DEVICE);
    tree_text(files, "dev", "%d:0\n", DRM_MAJOR);
    tree_text(files, "uevent", "MAJOR=%d\nMINOR=0\nDEVNAME=dri/card0\nDEVTYPE=drm_minor\n",
              DRM_MAJOR);
}

static void add_adapter(tree *files, const char *adapter, unsigned bus)
{
    tree_enter(files, "%s", adapter);
    join_subsystem(files, "sys/bus/i2c", "sys/bus/i2c/devices");
    tree_link_within(files, "device", PCI_DEVICE);
    tree_text(files, "name", "crtmcu\n");
    tree_text(files, "uevent", "%s", "");

    tree_enter(files, "%s/i2c-dev/i2c-%u", adapter, bus);
    join_subsystem(files, "sys/class/i2c-dev", "sys/class/i2c-dev");
    tree_link_within(files, "device", adapter);
    tree_text(files, "name", "crtmcu\n");
    tree_text(files, "dev", "%d:%u\n", I2C_MAJOR, bus);
    tree_text(files, "uevent", "MAJOR=%d\nMINOR=%u\nDEVNAME=i2c-%u\n", I2C_MAJOR, bus, bus);

    tree device = *files;
    name number;
    snprintf(number.text, sizeof number.text, "%d:%u", I2C_MAJOR, bus);
    tree_enter(files, "sys/dev/char");
    tree_link_within(files, number.text, device.folder);
}

/* Lists the EDID's detailed timings, or else the modes that Linux offers to an unknown monitor. */
static void add_modes(tree *files, const probed_edid *edid)
{
    enum { FIRST_DESCRIPTOR = 54, DESCRIPTOR_SIZE = 18, DESCRIPTORS = 4 };
    char modes[64] = "";
    for (size_t i = 0; edid->size && i < DESCRIPTORS; i++) {
        const uint8_t *timing = edid->bytes + FIRST_DESCRIPTOR + i * DESCRIPTOR_SIZE;
        size_t used = strlen(modes);
        if (timing[0] || timing[1])
            snprintf(modes + used, sizeof modes - used, "%dx%d\n", timing[2] | timing[4] >> 4 << 8,
                     timing[5] | timing[7] >> 4 << 8);
    }
    tree_text(files, "modes", "%s", modes[0] ? modes : "1024x768\n800x600\n640x480\n");
}

void sysfs_add_monitor(tree *files, unsigned index, unsigned bus, const probed_edid *edid)
{
    name adapter;
    snprintf(adapter.text, sizeof adapter.text, PCI_DEVICE "/i2c-%u", bus);
    add_adapter(files, adapter.text, bus);
    tree_enter(files, CARD "/card0-VGA-%u", index + 1);
    join_subsystem(files, "sys/class/drm", "sys/class/drm");
    tree_link_within(files, "device", CARD);
    tree_link_within(files, "ddc", adapter.text);
    tree_bytes(files, "edid", edid->bytes, edid->size);
    /* A VGA driver senses the monitor's load, so one without an EDID is connected too. */
    tree_text(files, "status", "connected\n");
    tree_text(files, "enabled", "enabled\n");
    tree_text(files, "dpms", "On\n");
    tree_text(files, "connector_id", "%u\n", FIRST_CONNECTOR_ID + index);
    tree_text(files, "uevent", "DEVTYPE=drm_connector\n");
    add_modes(files, edid);
}
