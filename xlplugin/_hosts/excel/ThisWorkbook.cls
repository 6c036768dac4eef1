' Excel's events.
Option Explicit

Private WithEvents Host As Application
Private Described As Boolean
' The workbooks that wait to be relinked, each by its full name between bars.
Private Waiting As String

Private Sub Workbook_Open()
    Dim Book As Workbook
    Set Host = Application
    Describe
    For Each Book In Workbooks
        VitalRelinkOnOpening Book
    Next Book
End Sub

' Changes made in this event can fail when the workbook has just left Protected View.
Private Sub Host_WorkbookOpen(ByVal Wb As Workbook)
    Waiting = Waiting & "|" & Wb.FullName & "|"
End Sub

Private Sub Host_WorkbookActivate(ByVal Wb As Workbook)
    Dim Key As String
    Describe
    Key = "|" & Wb.FullName & "|"
    If InStr(Waiting, Key) = 0 Then Exit Sub
    Waiting = Replace(Waiting, Key, "")
    VitalRelinkOnOpening Wb
End Sub

Private Sub Host_AfterCalculate()
    VitalForgetResults
End Sub

' Excel takes a function's help only while a workbook is in view, and at start-up none is.
Private Sub Describe()
    If Described Then Exit Sub
    On Error GoTo Later
    VitalDescribeFunctions
    Described = True
Later:
    ThisWorkbook.Saved = True
End Sub
