"""Runs under the Python that has `uno`, and lets the tests' Python use LibreOffice's objects.

Plain values travel as they are. Any other stays here, and travels as `[its number]`.
"""

import pickle
import sys
import time
import timeit
import traceback
from concurrent.futures import Future, ThreadPoolExecutor

import uno
import unohelper
from com.sun.star.awt import XCallback, XMouseMotionListener
from com.sun.star.beans import NamedValue, PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.frame import XStatusListener
from com.sun.star.util import URL


class Counter(unohelper.Base, XStatusListener):
    def __init__(self, office):
        self.office = office

    def statusChanged(self, event):
        self.office.commands += event.IsEnabled


class Pointer(unohelper.Base, XMouseMotionListener):
    inside = False

    def mouseMoved(self, event):
        self.inside = True


class Callback(unohelper.Base, XCallback):
    def __init__(self, work):
        self.work, self.future = work, Future()

    def notify(self, _):
        try:
            self.future.set_result(self.work())
        except Exception as error:
            self.future.set_exception(error)


class Office(unohelper.Base, XStatusListener):
    """Object number 0."""

    commands = 0

    def connect(self, pipe):
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
        while True:
            try:
                self.context = resolver.resolve(
                    f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext"
                )
                return
            except NoConnectException:
                time.sleep(0.1)

    def service(self, name):
        manager = self.context.ServiceManager
        return manager.createInstanceWithContext(f"com.sun.star.{name}", self.context)

    def named(self, name, value):
        return PropertyValue(Name=name, Value=value)

    def excel_password(self, text):
        """Calc 7.4 ignores a plain Password when it saves an .xlsx."""
        data = (NamedValue("OOXPassword", text), NamedValue("CryptoType", "Standard"))
        return self.named("EncryptionData", uno.Any("[]com.sun.star.beans.NamedValue", data))

    def begin(self, method, *arguments):
        """Call in the background, for a call that waits on a message box. Gives a future."""
        return ThreadPoolExecutor(1).submit(method, *arguments)

    def is_enabled(self, frame, command):
        url = self.service("util.URLTransformer").parseStrict(URL(Complete=command))[1]
        dispatch = frame.queryDispatch(url, "_self", 0)
        dispatch.addStatusListener(self, url)
        dispatch.removeStatusListener(self, url)
        return self.enabled

    def statusChanged(self, event):
        self.enabled = event.IsEnabled

    def count_commands(self, frame):
        """From now on, `commands` rises whenever one of our commands starts."""
        url = self.service("util.URLTransformer").parseStrict(URL(Complete="org.xlsparing:stop"))[1]
        frame.queryDispatch(url, "_self", 0).addStatusListener(Counter(self), url)
        return self.commands

    def watch_pointer(self, control):
        pointer = Pointer()
        control.addMouseMotionListener(pointer)
        return pointer

    def on_main_thread(self, method, *arguments):
        """Call on the thread that serves a planner's keys and clicks."""
        callback = Callback(lambda: method(*arguments))
        self.service("awt.AsyncCallback").addCallback(callback, None)
        return callback.future.result()

    def seconds_on_main_thread(self, method):
        return self.on_main_thread(timeit.Timer(method).timeit, 1)

    def wait_for_main_thread(self):
        self.on_main_thread(time.sleep, 0)

    def find(self, accessible, role):
        """All that has this role in a window, as a screen reader would find it."""
        context = context_of(accessible)
        if context.AccessibleRole == uno.getConstantByName(ROLES + role):
            return (context,)
        if context.AccessibleRole == uno.getConstantByName(ROLES + "TABLE"):
            return ()
        children = map(context.getAccessibleChild, range(context.AccessibleChildCount))
        return tuple(found for child in children if child for found in self.find(child, role))

    def message_boxes(self):
        # The toolkit lists windows without LibreOffice's lock, and gives a peer to each that has
        # none. From another thread that can crash Calc, or spoil a window as a file opens in it.
        return self.on_main_thread(self._windows, "ALERT")

    def dialogs(self):
        return self.on_main_thread(self._windows, "DIALOG")

    def _windows(self, role):
        toolkit, kind = self.service("awt.Toolkit"), uno.getConstantByName(ROLES + role)
        windows = map(toolkit.getTopWindow, range(toolkit.TopWindowCount))
        return tuple(w for w in windows if w.isVisible() and context_of(w).AccessibleRole == kind)


def context_of(accessible):
    """In current versions a window is no longer accessible itself, but has a property that is."""
    if not hasattr(accessible, "getAccessibleContext"):
        accessible = accessible.getProperty("XAccessible")
    return accessible.getAccessibleContext()


ROLES = "com.sun.star.accessibility.AccessibleRole."
OPERATIONS = {
    "get": getattr,
    "set": setattr,
    "call": lambda method, *arguments: method(*arguments),
    "list": tuple,
}
kept = [Office()]


def outward(value):
    if isinstance(value, tuple):
        return tuple(map(outward, value))
    if isinstance(value, uno.Enum):
        return value.value
    if value is None or isinstance(value, str | int | float):
        return value
    kept.append(value)
    return [len(kept) - 1]


def inward(value):
    if isinstance(value, tuple):
        return tuple(map(inward, value))
    return kept[value[0]] if isinstance(value, list) else value


while sys.stdin.buffer.peek(1):
    operation, *arguments = inward(pickle.load(sys.stdin.buffer))
    try:
        reply = True, outward(OPERATIONS[operation](*arguments))
    except Exception:
        reply = False, traceback.format_exc()
    pickle.dump(reply, sys.stdout.buffer, 4)
    sys.stdout.buffer.flush()
