' Hands this workbook's functions and buttons to the xlsparing add-in.
' The add-in is found by its name alone, so the workbook holds no path and can be mailed on.
Option Explicit

Private Const ADD_IN As String = "xlsparing.xlam"

Public Sub XlsparingRun()
    PressInAddIn "XlsparingPress", False
End Sub

Public Sub XlsparingSimulate()
    PressInAddIn "XlsparingPress", True
End Sub

Public Sub XlsparingClear()
    PressInAddIn "XlsparingCommand", "clear"
End Sub

Public Sub XlsparingRefresh()
    PressInAddIn "XlsparingCommand", "refresh"
End Sub

' Gives the Function Wizard its help for each argument.
Private Sub Auto_Open()
    If AddInIsOpen() Then Application.Run ADD_IN & "!XlsparingDescribe", ThisWorkbook
End Sub

Private Sub PressInAddIn(ByVal procedure As String, ByVal detail As Variant)
    If AddInIsOpen() Then
        Application.Run ADD_IN & "!" & procedure, detail
    Else
        MsgBox "This button needs the xlsparing add-in, which Excel has not loaded." & vbLf & vbLf & _
            "To get it, unpack xlsparing's zip for Windows and double-click setup.cmd " & _
            "(in a clone, install\setup.cmd; on a Mac, run: sh install/setup.sh). Then restart Excel. " & _
            "If it is installed already, run: xlsparing doctor" & vbLf & vbLf & _
            "To read the results without the add-in, ask the sender for a copy made with Share.", _
            vbInformation, "xlsparing"
    End If
End Sub

Private Function XlsparingCall(ByVal functionName As String, ByVal given As Variant) As Variant
    If AddInIsOpen() Then
        XlsparingCall = Application.Run(ADD_IN & "!XlsparingCall", functionName, given)
    Else
        XlsparingCall = CVErr(xlErrName)
    End If
End Function

' Asked first, because Application.Run would otherwise open any file of that name in the current folder.
Private Function AddInIsOpen() As Boolean
    On Error Resume Next
    AddInIsOpen = Len(Application.Workbooks(ADD_IN).Name) > 0
End Function
