//! The nRF51's UART, polled. The emulator needs no pins or baud rate set.

const BASE: usize = 0x4000_2000;

/// Offsets from the base.
#[derive(Clone, Copy)]
enum Register {
    StartReceiving = 0x000,
    StartSending = 0x008,
    Received = 0x108,
    Sent = 0x11C,
    Enable = 0x500,
    Input = 0x518,
    Output = 0x51C,
}

impl Register {
    fn get(self) -> u32 {
        // SAFETY: this is the aligned address of a device register, which no Rust object overlaps.
        unsafe { ((BASE + self as usize) as *const u32).read_volatile() }
    }

    fn set(self, value: u32) {
        // SAFETY: as in `get`.
        unsafe { ((BASE + self as usize) as *mut u32).write_volatile(value) }
    }

    /// Waits for an event, and clears it.
    fn wait(self) {
        while self.get() == 0 {}
        self.set(0);
    }
}

pub struct Uart(());

impl Uart {
    pub fn start() -> Self {
        Register::Enable.set(4);
        Register::StartSending.set(1);
        Register::StartReceiving.set(1);
        let mut uart = Self(());
        uart.write(b"ready\n");
        uart
    }

    pub fn read(&mut self) -> u8 {
        Register::Received.wait();
        Register::Input.get() as u8
    }

    pub fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            Register::Output.set(byte.into());
            Register::Sent.wait();
        }
    }

    pub fn write_number(&mut self, number: u32) {
        if number >= 10 {
            self.write_number(number / 10);
        }
        self.write(&[b'0' + (number % 10) as u8]);
    }
}
